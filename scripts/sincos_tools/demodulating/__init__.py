"""`--resolver`: find a capture's carrier, and put the capture through sincos_resolver."""
