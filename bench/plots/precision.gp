# Reads precision.csv in `folder`, and draws a panel for each method with a line for each of `orders`.
set terminal svg size 1060, 440 font "sans-serif,12" background "white"
set output folder . "/precision.svg"
set datafile separator ","
set datafile missing NaN

methods = "chebyshev kg48 dop853 dopri5 rdpk49"
data = folder . "/precision.csv"
stats data using "seconds":"error" nooutput

set logscale xy
set format y "10^{%L}"
set xrange [STATS_min_x / 1.5:STATS_max_x * 1.5]
set yrange [STATS_min_y / 10:1]
set grid linetype 1 linecolor "#e0e0e0"
set xlabel "seconds"
set ylabel "error"
set palette defined (0 "#e69f00", 1 "#009e73", 2 "#0072b2", 3 "#440154")
unset colorbox
set key bottom left reverse Left samplen 1.5 title "order"

set multiplot layout 1, words(methods) margins 0.07, 0.99, 0.13, 0.85 spacing 0.015 \
    title "Linear waves on the skew grid until t = 1, from 24x24 cells upward"
do for [method in methods] {
    set title method
    plot for [k = 1:words(orders)] data skip 1 \
        using (strcol(1) eq method && $2 == word(orders, k) ? $6 : NaN):5 with linespoints \
        pointtype 3 + k pointsize 0.6 linewidth 1.5 \
        linecolor palette fraction (k - 1.0) / (words(orders) - 0.999) title word(orders, k)
    unset ylabel
    set format y ""
    unset key
}
unset multiplot
