%token NUMBER
%%
share: NUMBER
    {
        int parts = 0;
        $$ = $1 / parts;
    }
