"""The `sincos` command and the build tools."""
