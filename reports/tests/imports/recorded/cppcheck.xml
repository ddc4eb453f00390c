<?xml version="1.0" encoding="UTF-8"?>
<results version="2">
    <cppcheck version="2.22.0"/>
    <errors>
        <error id="leakReturnValNotUsed" severity="error" msg="Return value of allocation function &apos;malloc&apos; is not stored." verbose="Return value of allocation function &apos;malloc&apos; is not stored." cwe="771" hash="3854457647199740826" file0="buffer.c">
            <location file="buffer.c" line="22" column="12"/>
            <symbol>malloc</symbol>
        </error>
        <error id="nullPointer" severity="error" msg="Null pointer dereference: missing" verbose="Null pointer dereference: missing" cwe="476" hash="15446282479027763340" file0="buffer.c">
            <location file="buffer.c" line="20" column="13" info="Null pointer dereference"/>
            <location file="buffer.c" line="19" column="12" info="Assuming condition is true"/>
            <location file="buffer.c" line="18" column="18" info="Assignment &apos;missing=NULL&apos;, assigned value is 0"/>
            <symbol>missing</symbol>
        </error>
        <error id="constVariablePointer" severity="style" msg="Variable &apos;missing&apos; can be declared as pointer to const" verbose="Variable &apos;missing&apos; can be declared as pointer to const" cwe="398" hash="18439714128817991788" file0="buffer.c">
            <location file="buffer.c" line="18" column="8" info="Variable &apos;missing&apos; can be declared as pointer to const"/>
            <symbol>missing</symbol>
        </error>
        <error id="unusedVariable" severity="style" msg="Unused variable: unused" verbose="Unused variable: unused" cwe="563" hash="3518097721009107253" file0="buffer.c">
            <location file="buffer.c" line="8" column="7"/>
            <symbol>unused</symbol>
        </error>
    </errors>
</results>
