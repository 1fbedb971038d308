from django.urls import include, path

from apps.drafting import views

one_draft = [
    path("", views.DraftPage.as_view(), name="detail"),
    path("values/<slug:part>/", views.ChangePart.as_view(), name="change"),
    path("check/", views.CheckImpact.as_view(), name="check"),
    path("schedule/", views.Schedule.as_view(), name="schedule"),
    path("request-approval/", views.RequestApproval.as_view(), name="request-approval"),
    path("approve/", views.Approve.as_view(), name="approve"),
    path("publish/", views.Publish.as_view(), name="publish"),
    path("carry-over/", views.CarryOver.as_view(), name="carry-over"),
    path("discard/", views.Discard.as_view(), name="discard"),
]

app_name = "drafting"
urlpatterns = [
    path("policy-drafts/", views.DraftList.as_view(), name="list"),
    path("policy-drafts/new/", views.Start.as_view(), name="start"),
    path("policy-drafts/<uuid:pk>/", include(one_draft)),
]
