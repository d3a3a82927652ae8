# The short tables of docs/performance.md, from the CSV files beside its charts.
# usage: awk -F, -v table=NAME -f digest.awk CSV...

FNR == 1 {
    source = FILENAME
    gsub(/.*\/|\.csv$/, "", source)
    split("", position)
    for (i = 1; i <= NF; i++)
        position[$i] = i
    next
}

table == "solution" && source == table {
    split(get("errors"), errors, " ")
    put("model | grid | cells", "order " get("order") ", " get("run"),
        ratio("faster") (errors[2] > 1.02 * errors[1] + 1e-8 ? " (larger error)" : ""))
}

table == "peers-solution" && source == table {
    split("order cells method evaluations", choices, " ")
    for (i = 1; i in choices; i++)
        put_if_new("grid | code", choices[i])
    put("grid | code", "seconds", get("seconds"))
    if (get("code") != "stagger")
        put("grid | code", "over Stagger's", ratio("ratio"))
}

table == "ratios" && source == table && get("against") == "best peer" {
    put("work | size", "order " get("order"), ratio("ratio"))
}

table == "kernels" && source == table && get("cells") ~ /^(2097152|1024²|96³)$/ {
    put("model | grid", get("cells"), get("rate"))
}

# Only the grids on which plain loops win somewhere.
table == "loops" && source ~ /^(kernels|loops|avx2)$/ && get("ratio") != "" {
    row = put("model | grid | cells", "order " get("order"), ratio("ratio"),
              source == "avx2" ? ", AVX2" : "")
    wins[row] += get("ratio") + 0 < 1
    hidden[row] = !wins[row]
}

table == "small" && source == table {
    put("model | grid", get("cells"),
        sprintf("%.3g (%s)", get("one thread") / 1000, ratio("two over one")))
}

table == "setup" && source == table {
    put("model | cells", get("threads") (get("threads") == 1 ? " thread" : " threads"), get("seconds"))
}

table == "memory" && source == table {
    put("model | grid", "order " get("order"), get("bytes a cell"))
}

END {
    if (rows)
        print_table()
}

function get(heading) { return heading in position ? $position[heading] : "" }
function ratio(heading) { return get(heading) + 0 < 1 ? "**" get(heading) "**" : get(heading) }

# Adds a value to the row that this line's `keys` name, and returns that row. Values of one cell,
# which differ in their threads, stand side by side.
function put(keys, column, value, suffix,    row) {
    row = row_of(keys) suffix
    if (!has_row[row]++)
        row_at[++rows] = row
    if (!has_column[column]++)
        add_column(column)
    cell[row, column] = cell[row, column] (cell[row, column] == "" ? "" : " / ") value
    return row
}

# For a value that tends to be the same on any number of threads.
function put_if_new(keys, heading) {
    if (cell[row_of(keys), heading] != get(heading))
        put(keys, heading, get(heading))
}

function row_of(keys,    names, row, k) {
    key_headings = keys
    key_count = split(keys, names, / [|] /)
    for (k = 1; k <= key_count; k++)
        row = row (k > 1 ? " | " : "") get(names[k])
    return row
}

# Orders rise from left to right; other columns stay as they come.
function add_column(column,    c) {
    for (c = ++columns; c > 1 && order_of(column_at[c - 1]) > order_of(column); c--)
        column_at[c] = column_at[c - 1]
    column_at[c] = column
}

function order_of(column) { return column ~ /^order / ? substr(column, 7) + 0 : 0 }

function print_table(    line, rule, r, c) {
    line = "| " key_headings " |"
    for (c = 1; c <= key_count; c++)
        rule = rule "|---"
    for (c = 1; c <= columns; c++) {
        line = line " " column_at[c] " |"
        rule = rule "|--:"
    }
    print line "\n" rule "|"
    for (r = 1; r <= rows; r++) {
        line = "| " row_at[r] " |"
        for (c = 1; c <= columns; c++)
            line = line " " cell[row_at[r], column_at[c]] " |"
        if (!hidden[row_at[r]])
            print line
    }
}
