"""MUSRA, the risk assessment for military UAS in the specific category (D4.1, revision 2.0).

| Step | Module |
|---|---|
| A and B: checklists and scores | `checklists`, `design`, `dis`, `containment`, `scores` |
| C1 to C3: operating envelope | `envelope` |
| 1 to 3: a mission | `mission`, which joins the `mission_*` modules; `scenario`, `operations` |
| Annex A: ground risk | `ground`, `impact` |
| Annex B: air risk | `air` |
| Values that a nation chooses | `policy` |
"""

EDITION = "MUSRA D4.1, revision 2.0"
