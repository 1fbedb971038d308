"""A case's checklists as a workbook, and the way back from xlsx or CSV."""
