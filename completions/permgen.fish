complete -c permgen -s c -l chars -d 'Use the characters of TEXT, joined without spaces' -r
complete -c permgen -s i -l input -d 'Read the elements from FILE (- is standard input)' -r -F
complete -c permgen -s I -l input-format -d 'How the input is split [default: lines]' -r -f -a "lines\t'One element per line; blank lines are skipped'
trimmed\t'The same, without the white space at both ends of each'
words\t'Split at white space'
csv\t'The cells of one row or one column'
table\t'A header that names fields, then one element per record'
nul\t'Each element ends with NUL, as from find -print0'
json\t'The items of one JSON array'"
complete -c permgen -l each -d 'Take each line as a set of elements of its own' -r -f -a "chars\t'Its characters, joined without spaces'
words\t'Split at white space'
json\t'The items of a JSON array'"
complete -c permgen -l encoding -d 'Decode the input and any rules file, from windows-1252 for example' -r
complete -c permgen -s a -l algo -d 'The order of the rows [default: baruchel]' -r -f -a "baruchel\t'One element moves per row, mostly by one place'
heap\t'One swap per row: Heap\'s order of 1963'
heap-mirror\t'One swap per row, with the front changing least'
intact-rotate\t'Verma\'s relative of Heap\'s order, easier to prove'
heap-rotate\t'Matches the much-copied Heap with an extra swap'
sjt\t'Only neighbours swap: the least change per row (alias plain-changes) (alias johnson-trotter)'
sjt-mirror\t'Only neighbours swap, and the first element sweeps'
lex\t'Dictionary order, as in itertools; can skip repeats (alias lexicographic)'
ord-smith\t'Dictionary order, with short rows grouped by subset'
reverse-colex\t'The end changes least; can skip repeats (alias topor)'
fike\t'Matches the usual swap, recurse, swap back'
backtrack\t'Matches backtracking that swaps to the end'
rotation\t'Matches nested rotations of the tail'
insertion\t'Matches the functional insert-everywhere recursion'
exchange\t'Matches Topor\'s Q: the head swaps with each place'"
complete -c permgen -s r -l length -d 'Rows of R elements, or of each length MIN-MAX' -r
complete -c permgen -l cover -d 'A few rows with every T elements in every order' -r -f -a "2\t'Every two elements in both orders'
3\t'Every three elements in all six orders'
4\t'Every four elements in all 24 orders'
adjacent\t'Every element directly after every other'
balanced\t'The same, equally often, and equally often at each place'"
complete -c permgen -l before -d 'Only rows in which no B stands before an A' -r
complete -c permgen -l chain -d 'Only rows with the listed elements in the list\'s order' -r
complete -c permgen -l together -d 'Only rows with the listed elements side by side' -r
complete -c permgen -l apart -d 'Only rows with no two listed elements side by side' -r
complete -c permgen -l exclusive -d 'Only rows with at most one of the listed elements' -r
complete -c permgen -l require -d 'Only rows that hold A' -r
complete -c permgen -l fix -d 'Only rows with A at PLACE: 1 is the first, -1 the last' -r
complete -c permgen -l avoid -d 'Only rows without A at PLACE' -r
complete -c permgen -l max-run -d 'Only rows with at most K alike elements side by side' -r
complete -c permgen -l gap -d 'Only rows with at least K places between alike elements' -r
complete -c permgen -l rules -d 'Only rows that keep the rules in FILE' -r -F
complete -c permgen -l shard -d 'Slice I, from 1, of N equal slices' -r
complete -c permgen -l skip -d 'Jump to the row with index K' -r
complete -c permgen -s n -l take -d 'Stop after M rows' -r
complete -c permgen -l sample -d 'M different rows at random' -r
complete -c permgen -l seed -d 'The 64-bit seed of --sample or --random' -r
complete -c permgen -s f -l format -d 'How rows are written [default: text]' -r -f -a "text\t'Elements as they are, joined by the separator'
jsonl\t'One JSON array per line, or an object if the lists of --product have names'
json\t'One JSON array of all the rows'
csv\t'For spreadsheets: text that would run as a formula gets a leading \''
csv-raw\t'For programs: RFC 4180 quoting and nothing else'
table\t'For -I table: the header, then a line for each record, guarded as in csv'
shell\t'Quoted words for sh, bash, zsh, fish and xargs -L1'
nul\t'Each element followed by NUL, for xargs -0 -x -n R'"
complete -c permgen -s s -l separator -d 'What goes between elements' -r
complete -c permgen -l prefix -d 'What goes before each row, in text and shell' -r
complete -c permgen -l suffix -d 'What goes after each row, in text and shell' -r
complete -c permgen -l rank -d 'Print the index of ROW (- reads rows from standard input)' -r
complete -c permgen -l test -d 'Run COMMAND on each row, and find which elements\' order makes it fail' -r -f -a "(__fish_complete_command)"
complete -c permgen -l failures -d 'Tell the failures of --test apart by what REGEX matches' -r
complete -c permgen -l timeout -d 'End a run of --test after SECONDS, and count it as failing' -r
complete -c permgen -l completions -d 'Print a completion script' -r -f -a "bash\t''
elvish\t''
fish\t''
powershell\t''
zsh\t''"
complete -c permgen -l sort -d 'Sort the elements bytewise first'
complete -c permgen -s u -l unique -d 'Each distinct row once, where elements repeat'
complete -c permgen -l repeat -d 'An element may be used any number of times'
complete -c permgen -l combinations -d 'Order does not matter: one row for each choice of elements'
complete -c permgen -l circular -d 'Rotations of a row count as one'
complete -c permgen -l reversible -d 'A row and its reverse count as one'
complete -c permgen -l product -d 'One element of each of several lists'
complete -c permgen -l interleave -d 'Merge several lists, with each in its own order'
complete -c permgen -l derange -d 'Only rows that differ from the input at every place'
complete -c permgen -l random -d 'Endless random rows, each exactly uniform'
complete -c permgen -l approximate -d 'Let --random be only nearly uniform, for tight rules on long rows'
complete -c permgen -l number -d 'Lead each row with its index'
complete -c permgen -s p -l progress -d 'Show progress on standard error'
complete -c permgen -l count -d 'Print how many rows there would be'
complete -c permgen -l stats -d 'Print how much neighbouring rows differ'
complete -c permgen -l same-output -d 'Make --test find two orders whose output differs'
complete -c permgen -l man -d 'Print the manual page'
complete -c permgen -s h -d 'Print a short summary'
complete -c permgen -l help -d 'Print this help'
complete -c permgen -s V -l version -d 'Print version'
