
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'permgen' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'permgen'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'permgen' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Use the characters of TEXT, joined without spaces')
            [CompletionResult]::new('--chars', '--chars', [CompletionResultType]::ParameterName, 'Use the characters of TEXT, joined without spaces')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Read the elements from FILE (- is standard input)')
            [CompletionResult]::new('--input', '--input', [CompletionResultType]::ParameterName, 'Read the elements from FILE (- is standard input)')
            [CompletionResult]::new('-I', '-I ', [CompletionResultType]::ParameterName, 'How the input is split [default: lines]')
            [CompletionResult]::new('--input-format', '--input-format', [CompletionResultType]::ParameterName, 'How the input is split [default: lines]')
            [CompletionResult]::new('--each', '--each', [CompletionResultType]::ParameterName, 'Take each line as a set of elements of its own')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Decode the input and any rules file, from windows-1252 for example')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'The order of the rows [default: baruchel]')
            [CompletionResult]::new('--algo', '--algo', [CompletionResultType]::ParameterName, 'The order of the rows [default: baruchel]')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Rows of R elements, or of each length MIN-MAX')
            [CompletionResult]::new('--length', '--length', [CompletionResultType]::ParameterName, 'Rows of R elements, or of each length MIN-MAX')
            [CompletionResult]::new('--cover', '--cover', [CompletionResultType]::ParameterName, 'A few rows with every T elements in every order')
            [CompletionResult]::new('--before', '--before', [CompletionResultType]::ParameterName, 'Only rows in which no B stands before an A')
            [CompletionResult]::new('--chain', '--chain', [CompletionResultType]::ParameterName, 'Only rows with the listed elements in the list''s order')
            [CompletionResult]::new('--together', '--together', [CompletionResultType]::ParameterName, 'Only rows with the listed elements side by side')
            [CompletionResult]::new('--apart', '--apart', [CompletionResultType]::ParameterName, 'Only rows with no two listed elements side by side')
            [CompletionResult]::new('--exclusive', '--exclusive', [CompletionResultType]::ParameterName, 'Only rows with at most one of the listed elements')
            [CompletionResult]::new('--require', '--require', [CompletionResultType]::ParameterName, 'Only rows that hold A')
            [CompletionResult]::new('--fix', '--fix', [CompletionResultType]::ParameterName, 'Only rows with A at PLACE: 1 is the first, -1 the last')
            [CompletionResult]::new('--avoid', '--avoid', [CompletionResultType]::ParameterName, 'Only rows without A at PLACE')
            [CompletionResult]::new('--max-run', '--max-run', [CompletionResultType]::ParameterName, 'Only rows with at most K alike elements side by side')
            [CompletionResult]::new('--gap', '--gap', [CompletionResultType]::ParameterName, 'Only rows with at least K places between alike elements')
            [CompletionResult]::new('--rules', '--rules', [CompletionResultType]::ParameterName, 'Only rows that keep the rules in FILE')
            [CompletionResult]::new('--shard', '--shard', [CompletionResultType]::ParameterName, 'Slice I, from 1, of N equal slices')
            [CompletionResult]::new('--skip', '--skip', [CompletionResultType]::ParameterName, 'Jump to the row with index K')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Stop after M rows')
            [CompletionResult]::new('--take', '--take', [CompletionResultType]::ParameterName, 'Stop after M rows')
            [CompletionResult]::new('--sample', '--sample', [CompletionResultType]::ParameterName, 'M different rows at random')
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'The 64-bit seed of --sample or --random')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'How rows are written [default: text]')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'How rows are written [default: text]')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'What goes between elements')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What goes between elements')
            [CompletionResult]::new('--prefix', '--prefix', [CompletionResultType]::ParameterName, 'What goes before each row, in text and shell')
            [CompletionResult]::new('--suffix', '--suffix', [CompletionResultType]::ParameterName, 'What goes after each row, in text and shell')
            [CompletionResult]::new('--rank', '--rank', [CompletionResultType]::ParameterName, 'Print the index of ROW (- reads rows from standard input)')
            [CompletionResult]::new('--test', '--test', [CompletionResultType]::ParameterName, 'Run COMMAND on each row, and find which elements'' order makes it fail')
            [CompletionResult]::new('--failures', '--failures', [CompletionResultType]::ParameterName, 'Tell the failures of --test apart by what REGEX matches')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'End a run of --test after SECONDS, and count it as failing')
            [CompletionResult]::new('--completions', '--completions', [CompletionResultType]::ParameterName, 'Print a completion script')
            [CompletionResult]::new('--sort', '--sort', [CompletionResultType]::ParameterName, 'Sort the elements bytewise first')
            [CompletionResult]::new('-u', '-u', [CompletionResultType]::ParameterName, 'Each distinct row once, where elements repeat')
            [CompletionResult]::new('--unique', '--unique', [CompletionResultType]::ParameterName, 'Each distinct row once, where elements repeat')
            [CompletionResult]::new('--repeat', '--repeat', [CompletionResultType]::ParameterName, 'An element may be used any number of times')
            [CompletionResult]::new('--combinations', '--combinations', [CompletionResultType]::ParameterName, 'Order does not matter: one row for each choice of elements')
            [CompletionResult]::new('--circular', '--circular', [CompletionResultType]::ParameterName, 'Rotations of a row count as one')
            [CompletionResult]::new('--reversible', '--reversible', [CompletionResultType]::ParameterName, 'A row and its reverse count as one')
            [CompletionResult]::new('--product', '--product', [CompletionResultType]::ParameterName, 'One element of each of several lists')
            [CompletionResult]::new('--interleave', '--interleave', [CompletionResultType]::ParameterName, 'Merge several lists, with each in its own order')
            [CompletionResult]::new('--derange', '--derange', [CompletionResultType]::ParameterName, 'Only rows that differ from the input at every place')
            [CompletionResult]::new('--random', '--random', [CompletionResultType]::ParameterName, 'Endless random rows, each exactly uniform')
            [CompletionResult]::new('--approximate', '--approximate', [CompletionResultType]::ParameterName, 'Let --random be only nearly uniform, for tight rules on long rows')
            [CompletionResult]::new('--number', '--number', [CompletionResultType]::ParameterName, 'Lead each row with its index')
            [CompletionResult]::new('-p', '-p', [CompletionResultType]::ParameterName, 'Show progress on standard error')
            [CompletionResult]::new('--progress', '--progress', [CompletionResultType]::ParameterName, 'Show progress on standard error')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print how many rows there would be')
            [CompletionResult]::new('--stats', '--stats', [CompletionResultType]::ParameterName, 'Print how much neighbouring rows differ')
            [CompletionResult]::new('--same-output', '--same-output', [CompletionResultType]::ParameterName, 'Make --test find two orders whose output differs')
            [CompletionResult]::new('--man', '--man', [CompletionResultType]::ParameterName, 'Print the manual page')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print a short summary')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print this help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
