function __gilt_specs
    __fish_complete_path (commandline -ct) | string match -re '(?:\.gil|\.rcat|/)(?:\t|$)'
end

function __gilt_spec_given
    string match -re '\.(?:gil|rcat)$' -- (commandline -opc)
end

function __gilt_items
    set -l spec (__gilt_spec_given)[1]
    test -f "$spec"; and string replace -rf '^\s*(?:assume|require|possible|prove)\s+(\w+).*' '$1' <$spec
end

set -l in __fish_seen_subcommand_from
set -l given '__gilt_spec_given >/dev/null'

complete -c gilt -f
complete -c gilt -l help -d 'Show help'
complete -c gilt -n __fish_use_subcommand -l version -d 'Show the version'
complete -c gilt -n __fish_use_subcommand -a check -d 'Check specs for conflicts, vacuity and failed proofs'
complete -c gilt -n __fish_use_subcommand -a lsp -d 'Serve an editor'
complete -c gilt -n __fish_use_subcommand -a show -d 'Draw an item and example runs'
complete -c gilt -n __fish_use_subcommand -a fmt -d 'Format specs'
complete -c gilt -n __fish_use_subcommand -a report -d 'Write a page of HTML for reviewers'
complete -c gilt -n __fish_use_subcommand -a export -d 'Translate for another tool'
complete -c gilt -n __fish_use_subcommand -a monitor -d 'Check a log against a spec'

complete -c gilt -n "$in check fmt" -a '(__gilt_specs)'
complete -c gilt -n "$in show report export monitor; and not $given" -a '(__gilt_specs)'
complete -c gilt -n "$in show export" -a '(__gilt_items)'
complete -c gilt -n "$in monitor; and $given" -F

complete -c gilt -n "$in check" -l format -xa 'text json sarif' -d 'The form of the output'
complete -c gilt -n "$in check show report export monitor" -l budget -x -d 'Seconds of solving for one file'
complete -c gilt -n "$in check" -l verdicts-only -d 'Compute consistency and verdicts only'
complete -c gilt -n "$in check" -l strict -d 'Fail on warnings too'
complete -c gilt -n "$in lsp" -l stdio -d 'Use standard input and output'
complete -c gilt -n "$in show" -l svg -d 'Draw as SVG'
complete -c gilt -n "$in fmt" -l check -d 'Only list the files that would change'
complete -c gilt -n "$in export" -l to -xa 'never ltl hoa c tina' -d 'The format'
complete -c gilt -n "$in monitor" -l format -xa 'text json' -d 'The form of the output'
complete -c gilt -n "$in monitor" -l final -d 'Take the log as the whole run'
