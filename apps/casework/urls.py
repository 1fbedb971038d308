from django.urls import include, path

from apps.casework.views import case, lists, spreadsheets

one_case = [
    path("timeline/", case.Timeline.as_view(), name="timeline"),
    path("assignments/<uuid:organisation>/", case.Assign.as_view(), name="assign"),
    path("comments/", case.Comments.as_view(), name="comments"),
    path("comments/<slug:checklist>/<str:number>/", case.AddComment.as_view(), name="comment"),
    path("checklists.xlsx", spreadsheets.Export.as_view(), name="export"),
    path("imports/", spreadsheets.Import.as_view(), name="import"),
    path("imports/<uuid:preview>/", spreadsheets.PreviewPage.as_view(), name="preview"),
]

app_name = "casework"
urlpatterns = [
    path("queue/", lists.Queue.as_view(), name="queue"),
    path("search/", lists.Search.as_view(), name="search"),
    path("overview/", lists.Overview.as_view(), name="overview"),
    path("cases/<uuid:pk>/", include(one_case)),
]
