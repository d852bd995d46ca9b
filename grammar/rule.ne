# An instruction's rule: a transition of the four registers, as the books write it.
@preprocessor typescript
@{%
import { anyTokenType } from "./parse.js";
import { applied, listOf, negated, operated, separated } from "./rule-tree.js";
%}
@lexer anyTokenType

rule       -> state "->" outcome clauses:*     {% ([before, , after, clauses]) => ({ before, after, clauses: clauses.flat() }) %}

state      -> term term term term

outcome    -> state                            {% ([state]) => ({ state }) %}
            | "stop" term                      {% ([, result]) => ({ result }) %}
            | %fault                           {% ([fault]) => ({ fault }) %}

clauses    -> "if" condition (and condition):* {% ([, one, more]) => separated(one, more) %}
            | "where" binding (and binding):*  {% ([, one, more]) => separated(one, more) %}

and        -> "," | "and"

condition  -> expression %otherwise:?               {% ([holds, fault]) => ({ holds, fault }) %}

binding    -> term "=" term %otherwise:?            {% ([pattern, , value, fault]) => ({ pattern, value, fault }) %}
            | term ":=" term %otherwise:?           {% ([target, , value, fault]) => ({ target, value, fault }) %}

term       -> simple                           {% id %}
            | "-" %number                      {% negated %}
            | "(" inside ")"                   {% listOf %}
            | %form "(" inside ")"             {% ([form, ...list]) => ({ ...listOf(list), form }) %}
            | "[" expression "]"               {% ([, inner]) => inner %}

inside     -> null                             {% () => ({ items: [] }) %}
            | term:+ ("." term):? %otherwise:?      {% ([items, tail, fault]) => ({ items, tail: tail?.[1], fault }) %}

word       -> %name | %symbol | %number | "_"

simple     -> word                             {% ([[token]]) => ({ kind: "word", token, span: token }) %}
            | %helper "(" term ("," term):* ")"    {% applied %}

expression -> sum                              {% id %}
            | sum comparison sum               {% operated %}

comparison -> ("=" | "/=" | "<" | "<=" | ">" | ">=")   {% ([[token]]) => token %}

sum        -> product                          {% id %}
            | sum ("+" | "-") product          {% ([left, [sign], right]) => operated([left, sign, right]) %}

product    -> factor                           {% id %}
            | product ("*" | "/" | "rem") factor   {% ([left, [sign], right]) => operated([left, sign, right]) %}

factor     -> simple                           {% id %}
            | "-" factor                       {% negated %}
            | "(" expression ")"               {% ([, inner]) => inner %}
            | "[" expression "]"               {% ([, inner]) => inner %}
