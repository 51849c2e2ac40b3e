"""`sincos link`: a conversation with the UART of `sincos_encoder`."""
