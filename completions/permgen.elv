
use builtin;
use str;

set edit:completion:arg-completer[permgen] = {|@words|
    fn spaces {|n|
        builtin:repeat $n ' ' | str:join ''
    }
    fn cand {|text desc|
        edit:complex-candidate $text &display=$text' '(spaces (- 14 (wcswidth $text)))$desc
    }
    var command = 'permgen'
    for word $words[1..-1] {
        if (str:has-prefix $word '-') {
            break
        }
        set command = $command';'$word
    }
    var completions = [
        &'permgen'= {
            cand -c 'Use the characters of TEXT, joined without spaces'
            cand --chars 'Use the characters of TEXT, joined without spaces'
            cand -i 'Read the elements from FILE (- is standard input)'
            cand --input 'Read the elements from FILE (- is standard input)'
            cand -I 'How the input is split [default: lines]'
            cand --input-format 'How the input is split [default: lines]'
            cand --each 'Take each line as a set of elements of its own'
            cand --encoding 'Decode the input and any rules file, from windows-1252 for example'
            cand -a 'The order of the rows [default: baruchel]'
            cand --algo 'The order of the rows [default: baruchel]'
            cand -r 'Rows of R elements, or of each length MIN-MAX'
            cand --length 'Rows of R elements, or of each length MIN-MAX'
            cand --cover 'A few rows with every T elements in every order'
            cand --before 'Only rows in which no B stands before an A'
            cand --chain 'Only rows with the listed elements in the list''s order'
            cand --together 'Only rows with the listed elements side by side'
            cand --apart 'Only rows with no two listed elements side by side'
            cand --exclusive 'Only rows with at most one of the listed elements'
            cand --require 'Only rows that hold A'
            cand --fix 'Only rows with A at PLACE: 1 is the first, -1 the last'
            cand --avoid 'Only rows without A at PLACE'
            cand --max-run 'Only rows with at most K alike elements side by side'
            cand --gap 'Only rows with at least K places between alike elements'
            cand --rules 'Only rows that keep the rules in FILE'
            cand --shard 'Slice I, from 1, of N equal slices'
            cand --skip 'Jump to the row with index K'
            cand -n 'Stop after M rows'
            cand --take 'Stop after M rows'
            cand --sample 'M different rows at random'
            cand --seed 'The 64-bit seed of --sample or --random'
            cand -f 'How rows are written [default: text]'
            cand --format 'How rows are written [default: text]'
            cand -s 'What goes between elements'
            cand --separator 'What goes between elements'
            cand --prefix 'What goes before each row, in text and shell'
            cand --suffix 'What goes after each row, in text and shell'
            cand --rank 'Print the index of ROW (- reads rows from standard input)'
            cand --test 'Run COMMAND on each row, and find which elements'' order makes it fail'
            cand --failures 'Tell the failures of --test apart by what REGEX matches'
            cand --timeout 'End a run of --test after SECONDS, and count it as failing'
            cand --completions 'Print a completion script'
            cand --sort 'Sort the elements bytewise first'
            cand -u 'Each distinct row once, where elements repeat'
            cand --unique 'Each distinct row once, where elements repeat'
            cand --repeat 'An element may be used any number of times'
            cand --combinations 'Order does not matter: one row for each choice of elements'
            cand --circular 'Rotations of a row count as one'
            cand --reversible 'A row and its reverse count as one'
            cand --product 'One element of each of several lists'
            cand --interleave 'Merge several lists, with each in its own order'
            cand --derange 'Only rows that differ from the input at every place'
            cand --random 'Endless random rows, each exactly uniform'
            cand --approximate 'Let --random be only nearly uniform, for tight rules on long rows'
            cand --number 'Lead each row with its index'
            cand -p 'Show progress on standard error'
            cand --progress 'Show progress on standard error'
            cand --count 'Print how many rows there would be'
            cand --stats 'Print how much neighbouring rows differ'
            cand --same-output 'Make --test find two orders whose output differs'
            cand --man 'Print the manual page'
            cand -h 'Print a short summary'
            cand --help 'Print this help'
            cand -V 'Print version'
            cand --version 'Print version'
        }
    ]
    $completions[$command]
}
