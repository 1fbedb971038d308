"""An aircraft's critical area, with its working: `inputs`, then `arrival` and `inert`, joined in `assessment`."""
