"""The SORA procedure, from the description of an operation to what its decision carries.

| Module | Holds |
|---|---|
| `inputs` | The description of an operation |
| `steps` | Steps 2 to 8, each with its working |
| `compliance` | What needs evidence, the safety objectives of step 9 included |
| `operating_limits` | The limits to fly within |
| `assessment` | All of these in order, which is the `sora` calculator |
"""
