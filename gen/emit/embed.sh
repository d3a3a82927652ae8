#!/bin/sh
# Prints the C table that gen/emit/embedded.h declares.
# usage: gen/emit/embed.sh FILE...
set -eu
echo '#include "emit/embedded.h"'
echo 'const embedded_file embedded_files[] = {'
for file; do
    bytes=$(od -An -v -tu1 "$file")
    printf '{"%s", (const unsigned char[]){\n' "${file#templates/}"
    printf '%s\n' "$bytes" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0, 0}};'
