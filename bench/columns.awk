# Turns measurements into the rows of run.sh's tables.

# The lines of `measure rate`, `step` and `both`, for one case.
NF == 13 {
    label = $2 OFS $3 OFS size($4, $5) OFS $6
    cells = $5 ^ $4
    is_papers = $4 == 2 && $5 == 40 && $6 == 8
    if ($9 + 0 > speed[$1, $8, $7])
        speed[$1, $8, $7] = $9 + 0
    flops = $10
    bytes = $11
    if ($1 == "rate" && $8 == "stagger")
        thread_count[++counts] = $7
}

function size(dim, n) { return n (dim == 2 ? "²" : dim == 3 ? "³" : "") }
function figure(x) { return sprintf(x >= 100 ? "%.0f" : "%.1f", x) }
function ratio(x) { return sprintf("%.2f", x) }
function percent(x) { return sprintf("%.0f%%", 100 * x) }
function verdict(held) { return held ? "held" : "MISSED" }

function kernel_rows(    line, limit, bandwidth, peak, i, t, rate, loops) {
    while ((getline line <machine) > 0) {
        split(line, limit)
        bandwidth[limit[1]] = limit[2]
        peak[limit[1]] = limit[3]
    }
    for (i = 1; i <= counts; i++) {
        t = thread_count[i]
        rate = speed["rate", "stagger", t]
        loops = speed["rate", "loops", t]
        print label, t, figure(rate / 1e6),
            figure(rate * flops / 1e9), percent(rate * flops / peak[t]),
            figure(rate * bytes / 1e9), percent(rate * bytes / bandwidth[t]),
            loops ? figure(loops / 1e6) : "", loops ? ratio(rate / loops) : "",
            figure(speed["step", "stagger", t] / 1e6)
    }
}

function loop_rows(    i, t, rate, loops) {
    for (i = 1; i <= counts; i++) {
        t = thread_count[i]
        rate = speed["rate", "stagger", t]
        loops = speed["rate", "loops", t]
        print label, t, figure(rate / 1e6), figure(loops / 1e6), ratio(rate / loops)
    }
}

function small_row(    one, two, gain) {
    if (counts < 2)
        return
    one = speed["rate", "stagger", 1] / cells
    two = speed["rate", "stagger", 2] / cells
    gain = speed["step", "stagger", 2] / speed["step", "stagger", 1]
    print label, figure(one), figure(two), is_papers ? figure(two / 2230) : "", ratio(gain),
        "0.95", verdict(gain >= 0.95)
}

# model,dim,n,threads,seconds,target
function setup_row() {
    print $1, size($2, $3), $4, ratio($5), ratio(1e6 * $5 / $3 ^ $2), $6, $6 ? verdict($5 < $6) : ""
}

# model,grid,order,kilobytes,target
function memory_row(count) {
    print $1, $2, $3, figure(1024 * $4 / count), $5, verdict(1024 * $4 / count <= $5)
}

# method,order,n,tolerance,error,seconds
function note_precision(    digits) {
    for (digits = 2; digits <= 10; digits += 2)
        if ($5 <= 10 ^ -digits && (!(digits in quickest) || $6 < quickest[digits])) {
            quickest[digits] = $6
            choice[digits] = $2 OFS size(2, $3) OFS $1 OFS ($4 ? sprintf("%.0e", $4) : "") \
                OFS sprintf("%.2g", $6)
        }
}

function precision_rows(    digits) {
    for (digits = 2; digits <= 10; digits += 2)
        if (digits in choice)
            print "1e-" digits, choice[digits]
}
