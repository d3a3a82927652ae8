# Draws gauges.png from gauges.csv, whose columns start with time, gauge, x, y and surface.
set terminal png size 800,360
set output "gauges.png"
set datafile separator comma
set xlabel "time (s)"
set ylabel "surface (m)"
set key top left
plot for [n=0:1] "< awk -F, '$2 == ".n."' gauges.csv" using 1:5 with lines linewidth 2 \
    title word("mouth quay", n + 1)
