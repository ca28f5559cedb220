-- Runs ssq from Macaulay2.
--
-- Each call starts the program once. Values travel both ways as files in ssq's own .jsonl format, which
-- docs/reference/files.md defines, so no text from either side is ever run as code on the other. A ring travels as the names
-- of its variables, and the call remembers which of the caller's rings had those names.

newPackage(
    "SSQ",
    Version => "0.1.0",
    Headline => "queries on strongly stable monomial ideals, with the program ssq",
    Keywords => {"Interfaces"},
    Configuration => {"program" => ""}
    )

export {"ssq", "ssqIdeals"}

importFrom(Core, {"raw", "rawSubmatrix", "RawMatrix"})

configuredProgram = (options currentPackage).Configuration#"program"

-----------------------------------------------------------------------------
-- Rings
-----------------------------------------------------------------------------

-- What one call knows about the caller's rings: the `ring` for each key of a characteristic and names, the `names` for
-- each ring, the `own names` of all variables that are passed, and the `univariate` rings of the polynomials in z.
newCall = passed -> new MutableHashTable from {
    "ring" => new MutableHashTable,
    "names" => new MutableHashTable,
    "own names" => flatten apply(ringsIn passed, ownNames),
    "univariate" => {}
    }

ringsIn = x -> (
    if instance(x, PolynomialRing) then {x}
    else if instance(x, Ideal) or instance(x, RingElement) then ringsIn ring x
    else if instance(x, VisibleList) or instance(x, Set) then unique flatten apply(toList x, ringsIn)
    else if class x === HashTable then ringsIn values x
    else {}
    )

warn = words -> stderr << "warning: " << concatenate words << endl

-- The ranges of code points that are letters to ssq: Latin, with accents too, the underscore, and Greek.
letterRanges = pack(2, utf8 "AZaz__ÀÖØöøžΑΩαω")
isLetter = code' -> any(letterRanges, range -> range#0 <= code' and code' <= range#1)
digitsAndPrime = set utf8 "0123456789'"
isName = text -> #text > 0 and isLetter first utf8 text and all(utf8 text, c -> isLetter c or digitsAndPrime#?c)

-- ssq reads x_0 as x0.
canonical = name -> replace("(?<=[^0-9_])_+(?=[0-9])", "", name)

ownNames = R -> apply(gens R, x -> canonical toString x)

numberedNames = (stem, count) -> apply(count, i -> stem | toString i)

-- In a ring such as QQ[t][x, y], the degrees have further entries, which are 0 for x and y.
requireStandard = R -> (
    if not instance(R, PolynomialRing) then error("ssq takes polynomial rings, and ", toString describe R, " is none");
    if not isCommutative R then error "ssq takes commutative rings";
    if (options R).Inverses then error "ssq takes no rings in which the variables have inverses";
    if any(degrees R, d -> #d == 0 or d#0 != 1 or any(drop(d, 1), entry -> entry != 0)) then
        error "ssq takes rings in which every variable has degree 1"
    )

-- The variables keep their names, unless those are no names to ssq or are the same as another ring's. Then they are
-- numbered, after a letter that no numbered variable of the call has, so that no name comes to mean another variable.
namesOf = (call, R) -> (
    if call#"names"#?R then return call#"names"#R;
    requireStandard R;
    if not isField coefficientRing R then error "ssq takes polynomial rings over a field";
    isTaken := names -> member(names, values call#"names");
    names := ownNames R;
    if not all(names, isName) or #unique names < #names or isTaken names then (
        isInUse := stem -> any(call#"own names", name -> match("^" | stem | "[0-9]+$", name));
        stem := "x";
        while isInUse stem or isTaken numberedNames(stem, numgens R) do stem = if stem == "x" then "y" else stem | "y";
        names = numberedNames(stem, numgens R));
    call#"ring"#(char R, names) = R;
    call#"names"#R = names
    )

-- Lines for an error message, about the rings whose variables have other names in ssq.
renamings = call -> for R in keys call#"names" list (
    if call#"names"#R == ownNames R then continue;
    ("\nin ssq, the variables of ", toString describe R, " are ", demark(", ", call#"names"#R))
    )

fieldOf = R -> if char R == 0 then "QQ" else "ZZ/" | toString char R

characteristicOf = field -> (
    order := select("^(?:ZZ/|GF\\()([0-9]+)", "$1", field);
    if #order == 0 then 0 else (factor value first order)#0#0
    )

-- A new global symbol would hide one of Macaulay2's own, such as pi, so that name gets a symbol that nobody can see.
hiddenSymbols = new Dictionary
symbolNamed = name -> (
    isForeign := isGlobalSymbol name and not User#"private dictionary"#?name;
    if isForeign then getGlobalSymbol(hiddenSymbols, name) else getSymbol name
    )

-- x1 is x_1, and x_a has the subscript a. No symbol has an underscore, so any other becomes a prime.
variableNamed = name -> (
    parts := select("^([^_]+)_([^_0-9'][^_]*)$", "$1 $2", name);
    if #parts > 0 then return new IndexedVariable from apply(separate(" ", first parts), symbolNamed);
    parts = select("^([^_]+)_(0|[1-9][0-9]*)$|^([^_]*[^_0-9])(0|[1-9][0-9]*)$", "$1$3 $2$4", name);
    if #parts == 0 then return symbolNamed replace("_", "'", replace("^_", "x_", name));
    (stem, index) := toSequence separate(" ", first parts);
    new IndexedVariable from {symbolNamed stem, value index}
    )

-- A ring that only ssq knows is made once, so that two results can be compared. It binds no variable.
privateRing = memoize((K, names) -> K(monoid[apply(names, variableNamed)]))

ringWith = (call, field, names) -> (
    characteristic := characteristicOf field;
    if not call#"ring"#?(characteristic, names) then (
        fields := select(apply(keys call#"names", coefficientRing), K -> char K == characteristic);
        K := if #unique fields == 1 then first fields else if characteristic == 0 then QQ else ZZ/characteristic;
        call#"ring"#(characteristic, names) = privateRing(K, names)
        );
    call#"ring"#(characteristic, names)
    )

-- The ring QQ[i] of hilbertPolynomial(I, Projective => false).
hilbertRing = memoize(() -> ring hilbertPolynomial(privateRing(QQ, {"x"}), Projective => false))

-----------------------------------------------------------------------------
-- From Macaulay2 to ssq
-----------------------------------------------------------------------------

escapes = hashTable join(
    {"\"" => "\\\"", "\\" => "\\\\"},
    apply(32, code -> ascii {code} => "\\u00" | toString(code // 16) | "0123456789abcdef"#(code % 16))
    )

jsonString = text -> concatenate("\"", apply(characters text, c -> if escapes#?c then escapes#c else c), "\"")
jsonArray = items -> concatenate("[", between(",", toList items), "]")
jsonObject = fields -> concatenate("{", between(",", apply(fields, f -> (jsonString f#0, ":", f#1))), "}")
tagged = (tag, json) -> jsonObject {(tag, json)}

jsonRing = (call, R) -> (
    names := namesOf(call, R);
    jsonObject {("field", jsonString fieldOf R), ("variables", jsonArray apply(names, jsonString))}
    )

monomialText = (names, term) -> (
    powers := first exponents term;
    factors := for i to #names - 1 list if powers#i == 0 then continue else names#i | "^" | toString powers#i;
    if #factors == 0 then "1" else demark("*", factors)
    )

-- The terms of a polynomial in one variable of its ring.
jsonTerms = f -> jsonArray for term in listForm f list (
    if min term#0 < 0 then error "ssq takes no negative exponents";
    jsonArray {toString sum term#0, jsonString toString term#1}
    )

isOverRationals = R -> instance(R, PolynomialRing) and member(coefficientRing R, {ZZ, QQ})

encode = method()
encode(MutableHashTable, Thing) := (call, x) -> error("cannot pass an object of class ", toString class x, " to ssq")
encode(MutableHashTable, Boolean) := (call, x) -> toString x
encode(MutableHashTable, ZZ) :=
encode(MutableHashTable, QQ) := (call, x) -> tagged("number", jsonString toString x)
encode(MutableHashTable, String) := (call, x) -> jsonString x
encode(MutableHashTable, VisibleList) := (call, xs) -> jsonArray apply(toList xs, x -> encode(call, x))
encode(MutableHashTable, Set) := (call, xs) -> tagged("set", encode(call, toList xs))
encode(MutableHashTable, Ring) := (call, R) -> tagged("ring", jsonRing(call, R))

encode(MutableHashTable, HashTable) := (call, fields) -> (
    if class fields =!= HashTable then error("cannot pass an object of class ", toString class fields, " to ssq");
    if any(keys fields, key -> not instance(key, String)) then error "a hash table for ssq needs strings as keys";
    tagged("record", jsonObject apply(sort keys fields, key -> (key, encode(call, fields#key))))
    )

-- An ideal is monomial exactly if it contains every term of its generators.
encode(MutableHashTable, Ideal) := (call, I) -> (
    names := namesOf(call, ring I);
    monomials' := flatten apply(I_*, terms);
    if any(I_*, f -> size f > 1) and any(monomials', m -> m % I != 0) then
        error "ssq takes monomial ideals only: pass ideal leadTerm I, or the generic initial ideal gin I";
    text := if #monomials' == 0 then "0" else demark(",", apply(monomials', m -> monomialText(names, m)));
    tagged("ideal", jsonArray {jsonRing(call, ring I), "\"" | text | "\""})
    )

-- A ring in one variable holds Hilbert polynomials, unless the call also passes it as a ring or with an ideal.
encode(MutableHashTable, RingElement) := (call, f) -> (
    R := ring f;
    if not instance(R, PolynomialRing) then error "ssq takes elements of polynomial rings only";
    isUnivariate := numgens R == 1 and isOverRationals R;
    isMonomial := size f == 1 and leadCoefficient f == 1;
    if isMonomial and (not isUnivariate or call#"names"#?R) then
        return tagged("monomial", jsonArray {jsonRing(call, R), jsonString monomialText(namesOf(call, R), f)});
    isInZ := isOverRationals R and member(apply(support f, toString), {{}, {"z"}, {"t"}});
    if not isUnivariate and not isInZ then
        error("ssq takes monomials, and rational polynomials in one variable, but not ", toString f);
    if isUnivariate and coefficientRing R === QQ then call#"univariate" = append(delete(R, call#"univariate"), R);
    tagged("polynomial", jsonTerms f)
    )

encode(MutableHashTable, ProjectiveHilbertPolynomial) := (call, p) -> (
    z := (hilbertRing())_0;
    summands := apply(pairs p, (d, c) -> c * product(toList(1..d), j -> (z + j) * (1/j)));
    tagged("polynomial", jsonTerms(0*z + sum summands))
    )

-- What hilbertSeries returns.
encode(MutableHashTable, Divide) := (call, H) -> (
    top := value numerator H;
    bottom := value denominator H;
    if not instance(top, RingElement) or not isOverRationals ring top or numgens ring top != 1 then
        error "ssq takes Hilbert series in one variable";
    power := max apply(exponents promote(bottom, ring top), first);
    if bottom != (1 - (ring top)_0)^power then error "ssq takes Hilbert series over a power of 1 - T";
    tagged("series", jsonArray {jsonTerms top, toString power})
    )

writeValue = (file, json) -> (
    header := ///{"format":"ssq","version":1,"kind":"value","rings":[]}///;
    file << concatenate(header, "\n", json, "\n", ///{"count":1}///, "\n") << close
    )

-----------------------------------------------------------------------------
-- From ssq to Macaulay2
-----------------------------------------------------------------------------

smallNumbers = hashTable apply(100, n -> toString n => n)

-- One line of JSON, with arrays as lists and objects as hash tables. The package JSON is far too slow for a family,
-- and `value` overflows the stack on a long list, so it reads only the single strings and numbers here.
parseJson = line -> (
    tokens := select(///"(?:[^"\\]++|\\.)*+"|[][{}]|-?[0-9]+|true|false///, line);
    position := -1;
    local parseValue;
    parseUntil := closing -> (
        items := while tokens#(position + 1) != closing list parseValue();
        position = position + 1;
        items);
    parseValue = () -> (
        position = position + 1;
        token := tokens#position;
        if smallNumbers#?token then smallNumbers#token
        else if token == "[" then parseUntil "]"
        else if token == "{" then hashTable pack(2, parseUntil "}")
        else value token);
    parseValue()
    )

-- A function that reads monomials such as x0^2*x1, and remembers them.
monomialReader = (R, names) -> (
    variable := hashTable apply(#names, i -> names#i => R_i);
    readFactor := text -> (
        parts := separate("\\^", text);
        if #parts == 1 then variable#text else (variable#(parts#0))^(value parts#1));
    memoize(text -> if text == "1" then 1_R else if text == "0" then 0_R else product(separate("\\*", text), readFactor))
    )

-- A function that gives the ideal of some columns of a row. It makes what `ideal submatrix` does, but ideals whose
-- generators have the same degrees share one free module, which would otherwise be most of the cost of a family.
idealCutter = row -> (
    sources := new MutableHashTable;
    columns -> (
        chosen := rawSubmatrix(raw row, columns);
        shape := source chosen;
        if not sources#?shape then sources#shape = source submatrix(row, columns);
        generators' := new Matrix from {
            symbol ring => ring row,
            symbol target => target row,
            symbol source => sources#shape,
            symbol RawMatrix => chosen,
            symbol cache => new CacheTable
            };
        new Ideal from {symbol generators => generators', symbol ring => ring row, symbol cache => new CacheTable})
    )

-- Many ideals have few monomials between them, so each is cut out of one row of them all. With `ascending`, the
-- generators are sorted as Macaulay2 sorts them; otherwise they stay in ssq's order.
readIdeals = (readMonomial, texts, ascending) -> (
    column := new MutableHashTable;
    columnOf := text -> if column#?text then column#text else column#text = #column;
    columnLists := apply(texts, text -> apply(separate(", ", text), columnOf));
    row := matrix {apply(sort apply(pairs column, reverse), pair -> readMonomial pair#1)};
    if not ascending then return apply(columnLists, idealCutter row);
    sorted := sortColumns row;
    newColumn := inversePermutation sorted;
    cut := idealCutter submatrix(row, sorted);
    apply(columnLists, columns -> cut sort newColumn_columns)
    )

-- `sum` copies the whole sum so far for each term, which takes seconds for a few thousand terms.
sumByPairs = summands -> (
    while #summands > 2 do summands = apply(pack(2, summands), sum);
    sum summands
    )

polynomialIn = (R, jsonTerms') -> 0_R + sumByPairs apply(jsonTerms', term -> value term#1 * R_0^(term#0))

-- Under a positive grading, as that of a stratum, Groebner bases are far smaller if the terms with the fewest factors lead.
fewestFactorsFirst = M -> (
    heft' := (options M).Heft;
    if heft' === null then return M;
    weights := apply(degrees M, d -> 2 * sum(heft', d, times) - 1);
    monoid[(options M).Variables, Degrees => degrees M, MonomialOrder => {Weights => weights}]
    )

-- The ring of the parameters, graded by their weights if those are known: decomposing is far quicker then. The names
-- take no subscripts, since using c_0 would take the value from a variable c.
parameterRing = memoize((K, stem, count, weights) -> (
    symbols := apply(numberedNames(stem, count), symbolNamed);
    isGraded := count > 0 and #weights == count;
    K(if isGraded then fewestFactorsFirst(monoid[symbols, Degrees => weights]) else monoid[symbols])))

-- The ring of a family: the variables of R over the ring A of the parameters, which have degree 0 in it.
overParameters = memoize((A, R) -> A(monoid[apply(gens R, baseName), Join => false, DegreeMap => (d -> {0})]))

-- An equation lies in the ring of the parameters, and a generator of a family in the variables of R over that ring.
-- Each term is a coefficient, the indices of its parameters, and its exponents in R, which are left out if all are 0.
parametricIn = (A, R, jsonTerms') -> (
    byMonomial := partition(last, jsonTerms');
    coefficientOf := powers -> sumByPairs apply(byMonomial#powers, term -> value term#0 * 1_A * product(term#1, i -> A_i));
    if keys byMonomial === {{}} then return coefficientOf {};
    S := overParameters(A, R);
    sumByPairs apply(keys byMonomial, powers -> coefficientOf powers * (if #powers == 0 then 1_S else S_powers))
    )

-- `ideal {}` would be an ideal of ZZ, of dimension 1. So a scheme without equations gets a list that knows its ring.
noEquations = memoize(A -> (
    Equations := new Type of List;
    ideal Equations := list' -> if #list' == 0 then ideal 0_A else ideal toList list';
    Equations == List := List == Equations := Equations == Equations := (a, b) -> toList a == toList b;
    new Equations from {}))

-- What stands under a path of keys and positions in JSON, or null.
lookUp = (json, path') -> fold((inner, key) -> (
    canHave := instance(inner, HashTable) or instance(inner, List) and instance(key, ZZ);
    if canHave and inner#?key then inner#key), json, path')

readValue = (call, file, ascending) -> (
    allLines := lines get file;
    header := parseJson first allLines;
    elementLines := take(allLines, {1, #allLines - 2});
    if header#"version" > 2 then error "this ssq is newer than the package SSQ: update the package";
    ringOf := json -> ringWith(call, json#"field", json#"variables");
    readerOf := memoize(reference -> (
        json := if instance(reference, ZZ) then header#"rings"#reference else reference;
        (ringOf json, monomialReader(ringOf json, json#"variables"))));
    univariate := memoize(() -> (
        passed := call#"univariate";
        if #passed > 1 then warn("polynomials were passed in several rings, and all come back in ", toString describe last passed);
        if #passed > 0 then last passed else hilbertRing()));
    -- Those of the stratum or chart that is being read.
    weights := {};
    parametersOf := json -> parameterRing(coefficientRing first readerOf json#0, json#1, json#2, weights);
    local decode;
    decodeScheme := json -> (
        listed := if instance(lookUp(json, {"parameters"}), List) then json#"parameters" else {};
        weights = delete(null, apply(listed, parameter -> lookUp(parameter, {"record", "weight"})));
        fields := applyPairs(json, (name, field) -> (name,
            if name == "equations" and field === {} then noEquations parametersOf json#"family"#0#"parametric"
            else decode field));
        weights = {};
        fields);
    decoders := hashTable {
        "number" => value,
        "ring" => ringOf,
        "monomial" => json -> (last readerOf json#0) json#1,
        "ideal" => json -> ideal apply(separate(", ", json#1), last readerOf json#0),
        "polynomial" => json -> polynomialIn(univariate(), json),
        "series" => json -> (
            R := if any(json#0, term -> match("/", term#1)) then univariate() else degreesRing privateRing(QQ, {"x"});
            Divide {polynomialIn(R, json#0), Product {Power {1 - R_0, json#1}}}),
        "betti" => json -> decode json,
        "set" => json -> decode json,
        "parametric" => json -> parametricIn(parametersOf json, first readerOf json#0, json#3),
        "record" => json -> if lookUp(json, {"family", 0, "parametric"}) === null then applyValues(json, decode) else decodeScheme json
        };
    decode = json -> (
        if instance(json, List) then apply(json, decode)
        else if instance(json, HashTable) then decoders#(first keys json) first values json
        else json);
    opening := ///{"ideal":[0,"///;
    isFamily := #elementLines > 0 and all(elementLines, line -> substring(line, 0, #opening) == opening);
    elements' := if isFamily then (
        texts := apply(elementLines, line -> substring(line, #opening, #line - #opening - #"\"]}"));
        readIdeals(last readerOf 0, texts, ascending))
    else apply(elementLines, line -> decode parseJson line);
    if header#"kind" == "value" then first elements' else elements'
    )

-----------------------------------------------------------------------------
-- Running the program
-----------------------------------------------------------------------------

-- `exec` would not know ~, and would look for a bare name on the PATH.
fullPath = file -> toAbsolutePath if match("\\A~/", file) then homeDirectory | substring(2, file) else file

findSsq = () -> (
    candidates := if programPaths#?"ssq" then {programPaths#"ssq" | "/ssq"}
    else if configuredProgram != "" then {configuredProgram}
    else apply(select(separate(":", getenv "PATH"), folder -> folder != ""), folder -> folder | "/ssq");
    found := select(1, apply(candidates, fullPath), file -> fileExists file and not isDirectory file and fileExecutable file);
    if #found == 0 then error "cannot find the program ssq: put it on the PATH, or set programPaths#\"ssq\" to its folder";
    first found
    )

-- Returns the status that `wait` gives. No shell is involved: a file that is opened takes the lowest free
-- descriptor, which is the one that has just been closed. Inside `capture` nothing closes, and ssq writes to the terminal.
runProcess = (command, outputFile, errorFile) -> (
    flush stdio;
    flush stderr;
    child := fork();
    if child == 0 then (
        try (closeOut stdio; openOut outputFile; close stderr; openOut errorFile; exec command);
        kill processID());
    -- An alarm must end the child too. It fails the wait, and then fails once more in whatever runs next.
    try (try wait child else error "interrupted") else (
        kill child;
        try wait child;
        error "ssq was interrupted")
    )

-- Linux takes no longer argument than about this, so a longer source goes into a file.
longestArgument = 100000

-- Runs source with the given pairs of a name and its JSON, and reads the last statement's value.
runSsq = (call, bindings, preamble, source', ascending) -> (
    program := findSsq();
    folder := temporaryFileName() | "/";
    makeDirectory folder;
    settings := for i to #bindings - 1 list (
        file := folder | toString i | ".jsonl";
        writeValue(file, bindings#i#1);
        concatenate("--set=", bindings#i#0, "=load(", format file, ")"));
    script := if #source' < longestArgument then "--eval=" | source' else (
        folder | "source.ssq" << source' << close;
        folder | "source.ssq");
    (resultFile, outputFile, errorFile) := (folder | "result.jsonl", folder | "output", folder | "errors");
    command := join({program, "--result=" | resultFile}, settings, {"--eval=" | preamble, script});
    status' := runProcess(command, outputFile, errorFile);
    contents := file -> if fileExists file then get file else "";
    stdio << contents outputFile << flush;
    report := contents errorFile;
    result := if status' == 0 and fileExists resultFile then readValue(call, resultFile, ascending);
    scan(readDirectory folder, name -> if not isDirectory(folder | name) then removeFile(folder | name));
    removeDirectory folder;
    -- Warnings come before the error.
    start := if status' != 0 then regex("^error: ", report);
    stderr << (if start === null then report else substring(report, 0, start#0#0)) << flush;
    if start =!= null then
        error concatenate(replace("\\s+\\z", "", substring(report, start#0#0 + start#0#1)), renamings call);
    if status' != 0 then error("ssq failed, with the wait status ", toString status');
    result
    )

-- Rings are bound first, so that ssq refuses a name that is also a variable. Ring elements are read last, when it is
-- known which rings hold ideals.
bindingRank = x -> if instance(x, Ring) then 0 else if instance(x, Ideal) then 1 else 2

ssq = method()
ssq String := source' -> ssq(source', {})
ssq(String, HashTable) := (source', names) -> ssq(source', apply(pairs names, (name, x) -> name => x))
ssq(String, List) := (source', names) -> (
    for binding in names do (
        if not instance(binding, Option) or not instance(binding#0, String) then
            error "expected a list such as {\"I\" => J}, with each name in quotes";
        if not isName binding#0 then error(format binding#0, " is not a name"));
    bound := apply(names, binding -> canonical binding#0);
    scan(pairs tally bound, (name, count) -> if count > 1 then error("the name ", name, " is bound twice"));
    call := newCall apply(names, last);
    ordered := flatten for rank' to 2 list select(names, binding -> bindingRank binding#1 == rank');
    bindings := apply(ordered, binding -> (binding#0, encode(call, binding#1)));
    -- The function `load` fetches every value, so its own name is bound after all others.
    bindings = join(select(bindings, b -> b#0 != "load"), select(bindings, b -> b#0 == "load"));
    -- The one ring of the call becomes current, unless it has already or its variables would replace a name.
    preamble := "";
    if #call#"names" == 1 and all(names, binding -> not instance(binding#1, Ring)) then (
        (R, variables) := first pairs call#"names";
        if not any(bound, name -> member(name, variables)) then
            preamble = concatenate("use ", fieldOf R, "[", between(",", variables), "]"));
    runSsq(call, bindings, preamble, source', false)
    )

-- Options are known by their names. Exporting MaxRegularity would shadow the symbol of StronglyStableIdeals.
optionsByName = opts -> (
    given := applyKeys(hashTable pairs opts, key -> replace("^.*\\$", "", toString key));
    defaults := hashTable {"MaxRegularity" => null, "CoefficientRing" => QQ, "OrderVariables" => Down};
    scan(keys given, name -> if not defaults#?name then error("unknown option ", name));
    merge(defaults, given, last)
    )

ssqIdeals = method(TypicalValue => List, Options => true)

ssqIdeals(ZZ, PolynomialRing) :=
ssqIdeals(RingElement, PolynomialRing) :=
ssqIdeals(ProjectiveHilbertPolynomial, PolynomialRing) := true >> opts -> (p, S) -> (
    chosen := optionsByName opts;
    if chosen#"OrderVariables" =!= Down or not member(chosen#"CoefficientRing", {QQ, coefficientRing S}) then
        warn "CoefficientRing and OrderVariables are ignored, since the ring is given";
    idealsIn(p, S, chosen)
    )

ssqIdeals(ZZ, ZZ) :=
ssqIdeals(RingElement, ZZ) :=
ssqIdeals(ProjectiveHilbertPolynomial, ZZ) := true >> opts -> (p, n) -> (
    if n < 2 then error "expected at least 2 variables";
    chosen := optionsByName opts;
    if not member(chosen#"OrderVariables", {Up, Down}) then error "expected OrderVariables to be Down or Up";
    names := numberedNames("x", n);
    S := privateRing(chosen#"CoefficientRing", if chosen#"OrderVariables" === Up then reverse names else names);
    idealsIn(p, S, chosen)
    )

-- The family does not depend on the coefficients, so S stands in for PP(n) whatever they are.
idealsIn = (p, S, chosen) -> (
    if numgens S < 2 then error "expected at least 2 variables";
    requireStandard S;
    bound := chosen#"MaxRegularity";
    if bound =!= null and not (instance(bound, ZZ) and bound > 0) then
        error "expected MaxRegularity to be a positive integer";
    call := newCall {};
    bindings := {("p", encode(call, p))};
    call#"ring"#(0, numberedNames("x", numgens S)) = S;
    query := concatenate("enumerate(p, PP(", toString(numgens S - 1), "))");
    -- StronglyStableIdeals leaves out the zero ideal, and no other has a polynomial of so high a degree.
    dimension := if instance(p, ZZ) then 0 else if instance(p, RingElement) then max apply(exponents p, sum) else dim p;
    if dimension >= numgens S - 1 then query = query | " |> take(0)"
    else if bound =!= null then query = query | " |> filter(reg <= " | toString bound | ")";
    runSsq(call, bindings, "", query, true)
    )

-----------------------------------------------------------------------------
-- Documentation
-----------------------------------------------------------------------------

beginDocumentation()

doc ///
Key
  SSQ
Headline
  queries on strongly stable monomial ideals, with the program ssq
Description
  Text
    ssq is a query language for strongly stable monomial ideals. It counts, filters and lists the ideals with a given
    Hilbert polynomial. This package passes values to it, and gets its answers in the caller's own ring.
  Example
    S = QQ[x_0..x_3];
    ssq("count(enumerate(100, S))", {"S" => S})
    ssq("max_betti(8, S)", {"S" => S})
  Text
    The program must be installed. The package takes it from the folder @TT "programPaths#\"ssq\""@ if that is set,
    then from the file that the configuration option @TT "\"program\""@ names, and otherwise from the @TT "PATH"@.
Subnodes
  ssq
  ssqIdeals
///

doc ///
Key
  ssq
  (ssq, String)
  (ssq, String, List)
  (ssq, String, HashTable)
Headline
  run ssq source on values of Macaulay2
Usage
  ssq code
  ssq(code, names)
Inputs
  code:String
    statements of ssq
  names:List
    of options such as @TT "\"I\" => J"@, or a hash table of them
Outputs
  :Thing
    the value of the last statement, or @TO null@ if that has none
Description
  Text
    Numbers, booleans, strings, lists, sets, hash tables with strings as keys, rings, monomials, monomial ideals,
    Hilbert polynomials and Hilbert series can be passed. Sets and families come back as lists, and records as hash
    tables. Ideals and monomials come back in the ring that was passed, and no variable is rebound.

    ssq computes no Groebner bases, so an ideal that is not monomial is refused. Here the generic initial ideal of the
    twisted cubic is a smooth point of its Hilbert scheme, with one neighbour in the Borel graph.
  Example
    needsPackage "GenericInitialIdeal";
    S = QQ[a..d];
    J = gin monomialCurveIdeal(S, {1, 2, 3})
    ssq("tangent_dim(I)", {"I" => J})
    ssq("neighbors(I)", {"I" => J})
  Text
    If all that is passed lies in one ring, that is the current ring of the source.
  Example
    ssq("enumerate(p) |> tally(reg)", {"p" => hilbertPolynomial J, "I" => J})
    ssq("hilbert_polynomial(I + ideal(c^2))", {"I" => J})
  Text
    Equations come back in a new ring of their parameters, graded by the weights, and a family in the variables of S over that ring. This
    point lies on both components of the Hilbert scheme of the twisted cubic.
  Example
    C = ssq("hilbert_chart(I)", {"I" => ideal(a^2, a*b, a*c, b^3)});
    apply(decompose ideal C#"equations", dim)
Caveat
  A ring must be a polynomial ring over a field, with every variable of degree 1. The first variable is the largest.
  Each call starts ssq anew, so no name lasts until the next.
SeeAlso
  ssqIdeals
///

doc ///
Key
  ssqIdeals
  (ssqIdeals, ProjectiveHilbertPolynomial, PolynomialRing)
  (ssqIdeals, RingElement, PolynomialRing)
  (ssqIdeals, ZZ, PolynomialRing)
  (ssqIdeals, ProjectiveHilbertPolynomial, ZZ)
  (ssqIdeals, RingElement, ZZ)
  (ssqIdeals, ZZ, ZZ)
Headline
  the saturated strongly stable ideals with a Hilbert polynomial
Usage
  ssqIdeals(p, S)
  ssqIdeals(p, S, MaxRegularity => r)
Inputs
  p:{ProjectiveHilbertPolynomial, RingElement, ZZ}
    a Hilbert polynomial
  S:{PolynomialRing, ZZ}
    the ring, or the number of its variables
Outputs
  :List
    of the ideals
Description
  Text
    This takes the arguments and options of @TT "stronglyStableIdeals"@, from the package StronglyStableIdeals, and
    returns the same ideals in ssq's order. @TT "MaxRegularity"@ bounds their regularity. Where S is a number,
    @TT "CoefficientRing"@ and @TT "OrderVariables"@ choose the ring.
  Example
    QQ[t];
    S = QQ[x, y, z, w];
    ssqIdeals(4*t, S)
    ssqIdeals(4*t, S, MaxRegularity => 4)
    #ssqIdeals(4*t + 6, 7)
SeeAlso
  ssq
///

-----------------------------------------------------------------------------
-- Tests
-----------------------------------------------------------------------------

TEST /// -- The same ideals as StronglyStableIdeals, generator for generator.
needsPackage "StronglyStableIdeals"
QQ[t]
S = ZZ/101[a..e]
for p in {1, 7, 4*t, 3*t + 2, 5*t - 2, t^2 + 2*t + 3, hilbertPolynomial ideal(a, b^3), hilbertPolynomial S} do
    for bound in {null, 3, 4} do (
        ours := ssqIdeals(p, S, MaxRegularity => bound);
        theirs := stronglyStableIdeals(p, S, MaxRegularity => bound);
        assert(#ours == #theirs and set ours === set theirs))
assert(#ssqIdeals(4*t + 2, 7) == 28)
assert all(ssqIdeals(4*t + 2, S), I -> I === ideal I_* and isHomogeneous I and degree I == 4)
R = ring first ssqIdeals(3, 3, CoefficientRing => ZZ/7, OrderVariables => Up)
assert(char R == 7 and toString gens R == "{x_2, x_1, x_0}")
///

TEST /// -- Values come back as they went.
S = QQ[x_0..x_3]
T = QQ[t]
awkward = concatenate("\":, \\ $(exit) `'é\n\t", ascii {1})
for thing in {
    0, -7, 10^40, -3/2, true, "", awkward, {}, {1, {2, "]"}}, hashTable {"a b" => {false}}, S, 1_S, x_0^2*x_3,
    ideal(x_0, x_1^12), ideal 0_S, ideal 1_S, {ideal x_0, 2}, t^2/2 - 1, t, 0_T
    } do (
    back := ssq("thing", {"thing" => thing});
    assert(class back === class thing);
    assert(if instance(thing, Ideal) then back == thing else back === thing))
assert(ssq("xs", {"xs" => (set {1}, [2])}) === {{1}, {2}})
assert(ssq "n = 1" === null and ssq "" === null and ssq "-1; -2" === -2)
assert(#(ssq "[[k % 7 for k in 1..200000]]")#0 == 200000)
assert(ssq concatenate("count([", 60000 : "1,", "1])") == 60001)
///

TEST /// -- Hilbert data agree with Macaulay2's.
S = QQ[x, y, z, w]
I = monomialIdeal(x^2, x*y, y^3)
assert(ssq("hilbert_polynomial(I)", {"I" => I}) == hilbertPolynomial(I, Projective => false))
assert ssq("p == hilbert_polynomial(I) and p == q", {"I" => I, "p" => hilbertPolynomial I, "q" => 4*z})
assert ssq("H == hilbert_series(I)", {"I" => I, "H" => hilbertSeries I})
H = ssq("hilbert_series(I)", {"I" => I})
expected = hilbertSeries I
assert(numerator H * value denominator expected == numerator expected * value denominator H)
assert(ssq("betti(I)", {"I" => I}) == {3, 2})
///

TEST /// -- Results are in the caller's ring, and no symbol changes.
A = ZZ/101[x_0..x_2]
B = ZZ/101[x_0..x_2, MonomialOrder => Lex]
C = GF(4)[y_(0,0), y_(0,1), y_(1,0)]
(R, z, QQz) = (1, 2, 3)
ideals = {ideal A_0, ideal B_1, ideal(C_0, C_2^2)}
assert(ssq("ideals", {"ideals" => ideals}) == ideals)
assert all(ssq("enumerate(3, ring(I))", {"I" => ideals#2}), J -> ring J === C)
assert(ssq("I + ideal(x_1)", {"I" => ideal A_0}) == ideal(A_0, A_1))
other = ssq "[lexideal(2, PP(2)), ideal(vars(QQ[R, z])), 3z]"
assert(ring other#0 === ssq "PP(2)" and numgens ring other#1 == 2)
assert(x_0 === B_0 and (R, z, QQz) === (1, 2, 3))
D = QQ[a..d]
assert(ssq("hilbert_function(I, d)", {"I" => ideal(a, b), "d" => 3}) == 4)
///

TEST /// -- No name comes to mean another variable. no-capture-flag
A = QQ[x_1..x_3]
B = ZZ/101[x_1..x_3]
C = QQ[x_2, x_1, u_(0,0)]
assert(ssq("[vars(A), vars(B), vars(C)]", {"A" => A, "B" => B, "C" => C}) === {gens A, gens B, gens C})
assert(ssq("use A; x_1", {"C" => C, "A" => A, "B" => B}) === A_0)
assert(ssq("y0", {"A" => A, "B" => B}) === B_0)
for rings in {{"A" => A, "B" => B}, {"C" => C}} do assert try (ssq("x_1", rings); false) else true
D = QQ[w_a, w_b, α, v1_2]
assert(ssq("[w_b, α, v1_2]", {"D" => D}) === drop(gens D, 1))
assert(toString gens ssq "QQ[s_a, s_1, t1_2, t12, _u, p_q_r]" == "{s_a, s_1, t1_2, t_12, x'u, p'q'r}")
E = ssq "QQ[pi, rho, gens1, h_ideal]"
assert(toString gens E == "{pi, rho, gens_1, h_ideal}")
assert(instance(value "pi", Constant) and instance(value "gens", Function) and instance(value "ideal", Function))
assert(ssq("load + n + β", {"load" => 1, "n" => 2, "β" => 3}) == 6)
for names in {{"n" => 1, "n" => 2}, {"I_1" => 1, "I1" => 2}} do assert try (ssq("1", names); false) else true
///

TEST /// -- Weights and monomial points are plain lists. no-capture-flag
S = QQ[x, y]
assert(ssq("tangent_weights(I)", {"I" => ideal(x^2, y)}) === {{-2, 0}, {-1, 0}, {0, -1}, {1, -1}})
points = ssq("enumerate(2, S, kind = \"monomial\")", {"S" => S})
assert(class points === List and set apply(points, I -> I_0) === set {x^2, x*y, y^2})
///

TEST /// -- Equations are elements of a ring. no-capture-flag
S = QQ[a..d]
C = ssq("hilbert_chart(I)", {"I" => ideal(a^2, a*b, a*c, b^3)})
E = ideal C#"equations"
assert(sort apply(decompose E, dim) == {12, 15} and isHomogeneous E)
assert(apply(gens ring E, p -> (toString p, degree p)) === apply(C#"parameters", p -> (p#"name", p#"weight")))
bare = ssq("hilbert_chart(I).equations", {"I" => ideal(a^2, a*b, a*c, b^3)})
assert(apply(bare, f -> sub(f, ring E)) == C#"equations")
use ring E
assert(all(C#"family", f -> isHomogeneous f and coefficientRing ring f === ring E) and ring c === S)
origin = map(S, ring first C#"family", join(gens S, apply(gens ring E, p -> 0)))
assert(origin ideal C#"family" == ideal(a^2, a*b, a*c, b^3))
-- A smooth point has no equations, and a reduced point has no parameters either.
T = ZZ/101[x_0..x_2]
for pair in {(ideal(x_0, x_1^2), 4), (ideal(x_2), 0)} do (
    G := ssq("groebner_stratum(I)", {"I" => pair#0});
    assert(G#"equations" == {} and char ring ideal G#"equations" == 101 and dim ideal G#"equations" == pair#1))
///

TEST /// -- What ssq cannot take is refused. no-capture-flag
S = QQ[x, y, z]
isRefused = thing -> try (ssq("1", {"thing" => thing}); false) else true
assert(ssq("I", {"I" => ideal(x + y, 2*y)}) == ideal(x, y))
assert all({ideal(x^2 - y*z), x + y, 2*x, 1.5, S^2, S/ideal x}, isRefused)
assert all({ZZ[u, v], S[u]}, isRefused)
for R in {
    QQ[u, v, Degrees => {1, 2}], QQ[u, v, Degrees => {{1, 0}, {0, 1}}], QQ[u, v, SkewCommutative => true],
    QQ[u, v, WeylAlgebra => {u => v}], QQ[u, v, Inverses => true, MonomialOrder => Lex]
    } do assert(isRefused R and try (ssqIdeals(2, R); false) else true)
assert all({ZZ[u, v], S[u, v]}, R -> ssqIdeals(2, R) == {ideal R_0^2})
assert not isRefused S
assert try (ssq("1", {"a = 1; b" => 2}); false) else true
assert try (ssq "1/0"; false) else true
assert try (ssqIdeals(3, S, MaxRegularity => 0); false) else true
assert try (ssqIdeals(3, S, MaxRegularty => 2); false) else true
assert try (ssqIdeals(-3, S); false) else true
///
