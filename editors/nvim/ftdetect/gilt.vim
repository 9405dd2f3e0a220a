autocmd BufRead,BufNewFile *.gil,*.rcat setfiletype gilt
