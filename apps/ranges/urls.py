from django.urls import URLPattern

app_name = "ranges"
urlpatterns: list[URLPattern] = []
