from django.urls import path

from apps.accounts import detail_views, views

app_name = "accounts"
urlpatterns = [
    path("account/", views.Account.as_view(), name="account"),
    path("account/name/", detail_views.RenameSelf.as_view(), name="own-name"),
    path("account/sessions/end/", views.EndOtherSessions.as_view(), name="end-sessions"),
    path("account/tokens/new/", views.CreateToken.as_view(), name="create-token"),
    path("account/tokens/<uuid:pk>/revoke/", views.RevokeToken.as_view(), name="revoke-token"),
    path("join/<slug:secret>/", views.Join.as_view(), name="join"),
    path("organisations/", views.OrganisationList.as_view(), name="organisations"),
    path("organisations/new/", views.CreateOrganisation.as_view(), name="create-organisation"),
    path("organisations/<uuid:pk>/", views.OrganisationPage.as_view(), name="organisation"),
    path("organisations/<uuid:pk>/name/", detail_views.RenameOrganisation.as_view(), name="rename"),
    path("organisations/<uuid:pk>/details/", detail_views.ChangeDetails.as_view(), name="details"),
    path("organisations/<uuid:pk>/crest/", detail_views.UploadCrest.as_view(), name="crest"),
    path("organisations/<uuid:pk>/crest/remove/", detail_views.RemoveCrest.as_view(), name="remove-crest"),
    path("organisations/<uuid:pk>/invite/", views.Invite.as_view(), name="invite"),
    path(
        "organisations/<uuid:pk>/invitations/<uuid:invitation>/revoke/",
        views.RevokeInvitation.as_view(),
        name="revoke-invitation",
    ),
    path("organisations/<uuid:pk>/members/<uuid:member>/", views.ChangeRoles.as_view(), name="roles"),
    path(
        "organisations/<uuid:pk>/members/<uuid:member>/post/", detail_views.ChangePost.as_view(), name="post"
    ),
    path(
        "organisations/<uuid:pk>/members/<uuid:member>/name/",
        detail_views.RenameMember.as_view(),
        name="member-name",
    ),
]
