angle/sincos_cordic_angle.v
angle/sincos_cordic_gain.v
angle/sincos_cordic_loop.v
angle/sincos_cordic_step.v
top/sincos_cordic.v
