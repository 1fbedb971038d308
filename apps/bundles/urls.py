from django.urls import path

from apps.bundles.views import checkpoints, exports, imports, notices

app_name = "bundles"
urlpatterns = [
    path("cases/<uuid:pk>/bundle/", exports.Export.as_view(), name="export"),
    path("cases/<uuid:pk>/bundle.zip", exports.DownloadBundle.as_view(), name="download"),
    path("audit/checkpoints/", checkpoints.CheckpointList.as_view(), name="checkpoints"),
    path("audit/checkpoints/new/", checkpoints.MakeCheckpoint.as_view(), name="make-checkpoint"),
    path("audit/checkpoints/check/", checkpoints.CheckKept.as_view(), name="check-kept"),
    path("audit/checkpoints/<uuid:pk>/check/", checkpoints.CheckStored.as_view(), name="check-checkpoint"),
    path(
        "audit/checkpoints/<uuid:pk>/file/", checkpoints.DownloadCheckpoint.as_view(), name="checkpoint-file"
    ),
    path(
        "audit/checkpoints/<uuid:pk>/certificates.pem",
        checkpoints.DownloadCertificate.as_view(),
        name="checkpoint-certificates",
    ),
    path("imports/", imports.ImportList.as_view(), name="imports"),
    path("imports/new/", imports.ImportBundle.as_view(), name="import-bundle"),
    path("imports/<uuid:pk>/", imports.ImportPage.as_view(), name="import"),
    path("imports/<uuid:pk>/file/", imports.DownloadImport.as_view(), name="import-file"),
    path("imports/<uuid:pk>/recognise/", imports.Recognise.as_view(), name="recognise"),
    path("imports/notices/new/", notices.ImportNotice.as_view(), name="import-notice"),
    path("imports/notices/<uuid:pk>/file/", notices.DownloadNotice.as_view(), name="notice-file"),
    path("trusted-authorities/new/", imports.Trust.as_view(), name="trust"),
    path("trusted-authorities/<uuid:pk>/withdraw/", imports.WithdrawTrust.as_view(), name="withdraw-trust"),
]
