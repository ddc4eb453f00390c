<?xml version="1.0" encoding="UTF-8"?>

<BugCollection version="3.1.0-dev-20180312-UNKNOWN" sequence="0" timestamp="1797855053388" analysisTimestamp="1797855055244" release="">
  <Project projectName="">
    <Jar>classes</Jar>
    <SrcDir>/project/java</SrcDir>
  </Project>
  <BugInstance type="NP_NULL_ON_SOME_PATH" priority="1" rank="6" abbrev="NP" category="CORRECTNESS" instanceHash="c83f4f48f93063f9c14375bb0d67a636" instanceOccurrenceNum="0" instanceOccurrenceMax="0" cweid="476">
    <ShortMessage>Possible null pointer dereference</ShortMessage>
    <LongMessage>Possible null pointer dereference of items in shop.Cart.size(String)</LongMessage>
    <Class classname="shop.Cart" primary="true">
      <SourceLine classname="shop.Cart" start="3" end="8" sourcefile="Cart.java" sourcepath="shop/Cart.java" relSourcepath="shop/Cart.java">
        <Message>At Cart.java:[lines 3-8]</Message>
      </SourceLine>
      <Message>In class shop.Cart</Message>
    </Class>
    <Method classname="shop.Cart" name="size" signature="(Ljava/lang/String;)I" isStatic="false" primary="true">
      <SourceLine classname="shop.Cart" start="5" end="8" startBytecode="0" endBytecode="85" sourcefile="Cart.java" sourcepath="shop/Cart.java" relSourcepath="shop/Cart.java"/>
      <Message>In method shop.Cart.size(String)</Message>
    </Method>
    <LocalVariable name="items" register="1" pc="12" role="LOCAL_VARIABLE_VALUE_OF">
      <Message>Value loaded from items</Message>
    </LocalVariable>
    <SourceLine classname="shop.Cart" primary="true" start="8" end="8" startBytecode="13" endBytecode="13" sourcefile="Cart.java" sourcepath="shop/Cart.java" relSourcepath="shop/Cart.java" role="SOURCE_LINE_DEREF">
      <Message>Dereferenced at Cart.java:[line 8]</Message>
    </SourceLine>
    <SourceLine classname="shop.Cart" start="5" end="5" startBytecode="1" endBytecode="1" sourcefile="Cart.java" sourcepath="shop/Cart.java" relSourcepath="shop/Cart.java" role="SOURCE_LINE_NULL_VALUE">
      <Message>Null value at Cart.java:[line 5]</Message>
    </SourceLine>
    <SourceLine classname="shop.Cart" start="6" end="6" startBytecode="4" endBytecode="4" sourcefile="Cart.java" sourcepath="shop/Cart.java" relSourcepath="shop/Cart.java" role="SOURCE_LINE_KNOWN_NULL">
      <Message>Known null at Cart.java:[line 6]</Message>
    </SourceLine>
  </BugInstance>
  <BugCategory category="CORRECTNESS">
    <Description>Correctness</Description>
  </BugCategory>
  <BugPattern type="NP_NULL_ON_SOME_PATH" abbrev="NP" category="CORRECTNESS">
    <ShortDescription>Possible null pointer dereference</ShortDescription>
    <Details><![CDATA[

<p> There is a branch of statement that, <em>if executed,</em>  guarantees that
a null value will be dereferenced, which
would generate a <code>NullPointerException</code> when the code is executed.
Of course, the problem might be that the branch or statement is infeasible and that
the null pointer exception can't ever be executed; deciding that is beyond the ability of FindBugs.
</p>

    ]]></Details>
  </BugPattern>
  <BugCode abbrev="NP" cweid="476">
    <Description>Null pointer dereference</Description>
  </BugCode>
  <Errors errors="0" missingClasses="0"></Errors>
  <FindBugsSummary timestamp="Mon, 21 Dec 2026 12:10:53 +0000" total_classes="1" referenced_classes="8" total_bugs="1" total_size="7" num_packages="1" java_version="17.0.15" vm_version="17.0.15+6-Debian-1deb12u1" cpu_seconds="1.62" clock_seconds="0.85" peak_mbytes="125.18" alloc_mbytes="768.00" gc_seconds="0.00" priority_1="1">
    <FileStats path="shop/Cart.java" bugCount="1" size="7" bugHash="5312e278fa6588030f34e3ddce457df4"/>
    <PackageStats package="shop" total_bugs="1" total_types="1" total_size="7" priority_1="1">
      <ClassStats class="shop.Cart" sourceFile="Cart.java" interface="false" size="7" bugs="1" priority_1="1"/>
    </PackageStats>
    <FindBugsProfile>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.ClassInfoAnalysisEngine" totalMilliseconds="79" invocations="183" avgMicrosecondsPerInvocation="435" maxMicrosecondsPerInvocation="10278" standardDeviationMircosecondsPerInvocation="1043"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.ClassDataAnalysisEngine" totalMilliseconds="28" invocations="184" avgMicrosecondsPerInvocation="156" maxMicrosecondsPerInvocation="2515" standardDeviationMircosecondsPerInvocation="287"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.bcel.MethodGenFactory" totalMilliseconds="26" invocations="2" avgMicrosecondsPerInvocation="13180" maxMicrosecondsPerInvocation="24488" standardDeviationMircosecondsPerInvocation="11307"/>
      <ClassProfile name="edu.umd.cs.findbugs.detect.BuildObligationPolicyDatabase" totalMilliseconds="21" invocations="8" avgMicrosecondsPerInvocation="2738" maxMicrosecondsPerInvocation="12944" standardDeviationMircosecondsPerInvocation="4130"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.bcel.JavaClassAnalysisEngine" totalMilliseconds="20" invocations="12" avgMicrosecondsPerInvocation="1670" maxMicrosecondsPerInvocation="10680" standardDeviationMircosecondsPerInvocation="3124"/>
      <ClassProfile name="edu.umd.cs.findbugs.util.TopologicalSort" totalMilliseconds="18" invocations="129" avgMicrosecondsPerInvocation="145" maxMicrosecondsPerInvocation="4590" standardDeviationMircosecondsPerInvocation="501"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.bcel.CFGFactory" totalMilliseconds="15" invocations="2" avgMicrosecondsPerInvocation="7930" maxMicrosecondsPerInvocation="14300" standardDeviationMircosecondsPerInvocation="6369"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.bcel.TypeDataflowFactory" totalMilliseconds="14" invocations="2" avgMicrosecondsPerInvocation="7435" maxMicrosecondsPerInvocation="12249" standardDeviationMircosecondsPerInvocation="4814"/>
      <ClassProfile name="edu.umd.cs.findbugs.ba.npe.NullDerefAndRedundantComparisonFinder" totalMilliseconds="12" invocations="2" avgMicrosecondsPerInvocation="6158" maxMicrosecondsPerInvocation="11804" standardDeviationMircosecondsPerInvocation="5646"/>
      <ClassProfile name="edu.umd.cs.findbugs.classfile.engine.bcel.ValueNumberDataflowFactory" totalMilliseconds="12" invocations="2" avgMicrosecondsPerInvocation="6107" maxMicrosecondsPerInvocation="9888" standardDeviationMircosecondsPerInvocation="3781"/>
    </FindBugsProfile>
  </FindBugsSummary>
  <ClassFeatures></ClassFeatures>
  <History></History>
</BugCollection>
