#compdef gilt

_gilt_items() {
  local spec=${(Q)line[1]} item='^[[:space:]]*(assume|require|possible|prove)[[:space:]]+([[:alnum:]_]+).*'
  [[ -f $spec ]] && compadd -- ${(f)"$(sed -nE "s/$item/\2/p" <$spec)"}
}

local context state state_descr line spec=':spec:_files -g "*.(gil|rcat)(-.)"'
local help='(- *)--help[show help]'
local budget='--budget=[bound the solving for one file]:seconds:'
typeset -A opt_args

_arguments $help '(- *)--version[show the version]' '1:command:((
  check\:"check specs for conflicts, vacuity and failed proofs"
  lsp\:"serve an editor"
  show\:"draw an item and example runs"
  fmt\:"format specs"
  report\:"write a page of HTML for reviewers"
  export\:"translate for another tool"
  monitor\:"check a log against a spec"))' '*::argument:->command' && return

case $words[1] in
check)
  _arguments $help $budget '--format=[the form of the output]:format:(text json sarif)' \
    '--verdicts-only[compute consistency and verdicts only]' '--strict[fail on warnings too]' "*$spec" ;;
lsp) _arguments $help '--stdio[use standard input and output]' ;;
show) _arguments $help $budget '--svg[draw as SVG]' $spec ':item:_gilt_items' ;;
fmt) _arguments $help '--check[only list the files that would change]' "*$spec" ;;
report) _arguments $help $budget $spec ;;
export)
  _arguments $help $budget '--to=[the format]:format:(never ltl hoa c tina)' \
    $spec '::item:_gilt_items' ;;
monitor)
  _arguments $help $budget '--format=[the form of the output]:format:(text json)' \
    '--final[take the log as the whole run]' $spec ':log:_files' ;;
esac
