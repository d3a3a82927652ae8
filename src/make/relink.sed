# In the installed manual, the pages lie beside the README and the examples. Other files are absent.
s#](\(\(\.\./\)*\)docs/#](\1#g
s#](\.\./\(examples\|README\.md\)#](\1#g
s#\[\([^]]*\)\](\(\.\./\)*\(gen\|templates\|src\|tests\|bench\|\.ci\)/[^)]*)#\1#g
