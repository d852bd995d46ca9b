# The lambda language. An expression is a flat run of operands, infix operators and prefixes such as `let … in`.
# precedence.ts makes it a tree, once the token that closes it has been seen.
@preprocessor typescript
@{%
import * as patterns from "./lambda-patterns.js";
import * as tree from "./lambda-tree.js";
import { anyTokenType, append } from "./parse.js";
import { resolveRun as close } from "./precedence.js";
import { spanning } from "./source.js";
%}
@lexer anyTokenType

run         -> lead application              {% ([lead, last]) => ({ lead, last }) %}

lead        -> null                          {% () => null %}
             | lead prefix                   {% ([before, prefix]) => ({ before, prefix }) %}
             | lead application %operator    {% ([before, left, token]) => ({ before, left, infix: tree.infix(token) }) %}
             | lead application "|" armHead  {% ([before, left, bar, clause]) => ({ before, left, bar, clause }) %}

armHead     -> pattern "->"                  {% ([pattern]) => ({ pattern: patterns.whole(pattern) }) %}
             | pattern %guard run "->"       {% ([pattern, , guard]) => ({ pattern: patterns.whole(pattern), guard: close(guard) }) %}

prefix      -> "-"                           {% ([minus]) => tree.negation(minus) %}
             | "¬"                           {% ([sign]) => tree.denial(sign) %}
             | "\\" parameters ("." | "->")  {% ([first, parameters]) => tree.lambdaPrefix(first, parameters, null) %}
             | "\\" parameters ":" type "."  {% ([first, parameters, , type]) => tree.lambdaPrefix(first, parameters, close(type)) %}
             | "rec" %name parameters "."    {% ([first, name, parameters]) => tree.recPrefix(first, name, parameters) %}
             | "let" "rec":? definitions "in" {% ([first, rec, all]) => tree.letPrefix(first, rec !== null, all) %}
             | "let" unpacking "=" run "in"  {% ([first, pattern, , value]) => tree.casePrefix(first, close(value), { pattern: patterns.whole(pattern) }, true) %}
             | "if" run "then" run "else"    {% ([first, test, , yes]) => tree.ifPrefix(first, close(test), close(yes)) %}
             | "case" run "of" "|":? armHead
                 {% ([first, subject, , , head]) => tree.casePrefix(first, close(subject), head) %}
             | %data dataTypes "in"          {% ([first, all]) => tree.dataPrefix(first, all) %}

definitions -> head run                      {% ([head, value]) => ({ before: null, item: { ...head, value } }) %}
             | definitions %and head run     {% ([before, , head, value]) => ({ before, item: { ...head, value } }) %}

head        -> %name parameters:? (":" type):? "="
                 {% ([name, parameters, typed]) => ({ name, parameters: parameters ?? [], type: typed && close(typed[1]) }) %}

dataTypes   -> dataType                      {% ([item]) => ({ before: null, item }) %}
             | dataTypes %and dataType       {% ([before, , item]) => ({ before, item }) %}

dataType    -> typeWord %name:* "=" "|":? variant ("|" variant):*
                 {% ([name, parameters, , , one, more]) => ({ name, parameters, variants: [one, ...more.map(([, next]) => next)] }) %}

variant     -> form typeAtom:*               {% ([name, fields]) => ({ name, fields }) %}

# A pattern is a flat run too, which patterns.whole makes a tree.
pattern     -> alternative                   {% ([item]) => ({ before: null, item }) %}
             | pattern patternStep           {% ([before, item]) => ({ before, item }) %}

patternStep -> "|" alternative               {% ([, alternative]) => alternative %}
             | %as %name                     {% ([, alias]) => ({ alias }) %}

alternative -> consLead applied              {% ([lead, last]) => ({ lead, last }) %}

consLead    -> null                          {% () => null %}
             | consLead applied "::"         {% ([before, item]) => ({ before, item }) %}

applied     -> parameter                     {% id %}
             | "-" %number                   {% ([minus, digits]) => patterns.number(digits, minus) %}
             | form parameters               {% ([name, parts]) => patterns.applied(name, parts) %}

form        -> %name                         {% id %}
             | %variant                      {% id %}

# After `let`, a name and its parameters define a function.
unpacking   -> unpacked                      {% ([item]) => ({ before: null, item }) %}
             | unpacking patternStep         {% ([before, item]) => ({ before, item }) %}

unpacked    -> closed                        {% ([last]) => ({ lead: null, last }) %}
             | %variant parameters           {% ([name, parts]) => ({ lead: null, last: patterns.applied(name, parts) }) %}
             | consLead applied "::" applied {% ([before, item, , last]) => ({ lead: { before, item }, last }) %}

parameters  -> parameter
             | parameters parameter          {% ([all, parameter]) => append(all, parameter) %}

parameter   -> %name                         {% ([name]) => patterns.variable(name) %}
             | closed                        {% id %}

constant    -> %variant                      {% id %}
             | "true"                        {% id %}
             | "false"                       {% id %}

closed      -> constant                      {% ([name]) => patterns.applied(name, []) %}
             | %number                       {% ([digits]) => patterns.number(digits) %}
             | "(" ")"                       {% ([open, end]) => patterns.formed("()", [], spanning(open, end)) %}
             | "(" listLead pattern ")"      {% ([open, before, last, end]) => patterns.joined(",", before, patterns.whole(last), spanning(open, end)) %}
             | "(" pattern ":" type ")"      {% ([, inner, , type]) => ({ ...patterns.whole(inner), type: close(type) }) %}
             | "[" "]"                       {% ([open, end]) => patterns.formed("[]", [], spanning(open, end)) %}
             | "[" listLead pattern "]"
                 {% ([open, before, last, end]) => patterns.joined("::", { before, item: patterns.whole(last) }, patterns.formed("[]", [], end), spanning(open, end)) %}

listLead    -> null                          {% () => null %}
             | listLead pattern ","          {% ([before, item]) => ({ before, item: patterns.whole(item) }) %}

application -> atom                          {% id %}
             | application atom              {% ([callee, argument]) => ({ kind: "apply", callee, argument, span: spanning(callee.span, argument.span) }) %}

atom        -> %name                         {% ([span]) => ({ kind: "name", name: span.text, span }) %}
             | %variant                      {% ([span]) => ({ kind: "constructor", name: span.text, span }) %}
             | atom %projection              {% ([pair, span]) => tree.projection(pair, span) %}
             | "⊥"                           {% ([span]) => ({ kind: "fail", span }) %}
             | "𝟙"                           {% ([span]) => ({ kind: "unit", span }) %}
             | %number                       {% ([span]) => ({ kind: "number", value: Number(span.text), span }) %}
             | "true"                        {% ([span]) => ({ kind: "boolean", value: true, span }) %}
             | "false"                       {% ([span]) => ({ kind: "boolean", value: false, span }) %}
             | "(" ")"                       {% ([open, end]) => ({ kind: "unit", span: spanning(open, end) }) %}
             | "(" items run ")"             {% ([open, items, last, end]) => tree.tuple(items, close(last), spanning(open, end)) %}
             | "(" sign ")"                  {% ([open, sign, end]) => ({ kind: "operator function", operator: sign.value, span: spanning(open, end) }) %}
             | "(" run ":" type ")"          {% ([open, inner, , type, end]) => tree.annotated(close(inner), close(type), spanning(open, end)) %}
             | "[" "]"                       {% ([open, end]) => ({ kind: "list", items: [], span: spanning(open, end) }) %}
             | "[" items run "]"             {% ([open, items, last, end]) => ({ kind: "list", items: append(items, close(last)), span: spanning(open, end) }) %}

sign        -> %operator                     {% id %}
             | ","                           {% id %}

items       -> null                          {% () => [] %}
             | items run ","                 {% ([items, item]) => append(items, close(item)) %}

type        -> typeLead typeTerm             {% ([lead, last]) => ({ lead, last }) %}

typeLead    -> null                          {% () => null %}
             | typeLead typeTerm ("->" | "+" | "*")
                 {% ([before, left, [token]]) => ({ before, left, infix: tree.typeInfix(token) }) %}

typeTerm    -> typeAtom                      {% id %}
             | typeName typeAtom:+           {% ([type, parts]) => ({ ...type, parts }) %}

typeWord    -> %name                         {% id %}
             | %variant                      {% id %}

typeName    -> typeWord                      {% ([span]) => ({ name: span.text, parts: [], span }) %}

typeAtom    -> typeName                      {% id %}
             | "𝟙"                           {% ([span]) => ({ name: "Unit", parts: [], span }) %}
             | "[" type "]"                  {% ([open, item, end]) => ({ name: "list", parts: [close(item)], span: spanning(open, end) }) %}
             | "(" type ")"                  {% ([, inner]) => close(inner) %}
