"""What would make a mission pass, or a design score higher. Every stated result comes from running the engine.

| Module | Answers |
|---|---|
| `mission` | Which small sets of changes make this mission acceptable? |
| `fleet` | How does each of these designs fare on it? |
| `design` | Which questions gain the most, and which few reach a target? |
"""
