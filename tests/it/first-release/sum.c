/* Stands for what a parser generator makes of sum.y. */
extern int *yystack;
int yytop(void) { int *yyslot = 0; return *yyslot; }

int yyreduce(void) {
    int yyval;
#line 4 "sum.y"
    {
        int parts = 0;
        yyval = yystack[0] / parts;
    }
#line 13 "sum.c"
    return yyval;
}
