"""Random street patrols (Hochbaum, Lyu and Ordóñez, 2014). docs/routes.md explains the method."""
