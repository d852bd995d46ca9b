# The lambda language. An expression is a flat run of operands, infix operators and prefixes such as `let … in`.
# precedence.ts makes it a tree, once the token that closes it has been seen.
@preprocessor typescript
@{%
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

prefix      -> "-"                           {% ([minus]) => tree.negation(minus) %}
             | "\\" parameters ("." | "->")  {% ([first, parameters]) => tree.lambdaPrefix(first, parameters, null) %}
             | "\\" parameters ":" type "."  {% ([first, parameters, , type]) => tree.lambdaPrefix(first, parameters, close(type)) %}
             | "rec" %name parameters "."    {% ([first, name, parameters]) => tree.recPrefix(first, name.text, parameters) %}
             | "let" head run "in"           {% ([first, head, value]) => tree.letPrefix(first, head, close(value)) %}
             | "if" run "then" run "else"    {% ([first, test, , yes]) => tree.ifPrefix(first, close(test), close(yes)) %}
             | "case" run "of" "|":? pattern run "|" pattern
                 {% ([first, subject, , , one, body, , other]) => tree.casePrefix(first, close(subject), { ...one, body: close(body) }, other) %}

head        -> "rec":? %name parameters:? (":" type):? "="
                 {% ([rec, name, parameters, typed]) => ({ recursive: rec !== null, name: name.text, parameters: parameters ?? [], type: typed && close(typed[1]) }) %}

pattern     -> %name %name "->"              {% ([side, name]) => ({ side, binder: tree.binder(name) }) %}

parameters  -> parameter
             | parameters parameter          {% ([all, parameter]) => append(all, parameter) %}

parameter   -> %name                         {% ([name]) => tree.binder(name) %}
             | "(" %name ":" type ")"        {% ([, name, , type]) => tree.binder(name, close(type)) %}

application -> atom                          {% id %}
             | application atom              {% ([callee, argument]) => ({ kind: "apply", callee, argument, span: spanning(callee.span, argument.span) }) %}

atom        -> %name                         {% ([span]) => ({ kind: "name", name: span.text, span }) %}
             | %number                       {% ([span]) => ({ kind: "number", value: Number(span.text), span }) %}
             | "true"                        {% ([span]) => ({ kind: "boolean", value: true, span }) %}
             | "false"                       {% ([span]) => ({ kind: "boolean", value: false, span }) %}
             | "(" ")"                       {% ([open, end]) => ({ kind: "unit", span: spanning(open, end) }) %}
             | "(" run ")"                   {% ([open, inner, end]) => ({ ...close(inner), span: spanning(open, end) }) %}
             | "(" run "," run ")"           {% ([open, left, , right, end]) => tree.operation(",", close(left), close(right), spanning(open, end)) %}
             | "(" run ":" type ")"          {% ([open, inner, , type, end]) => tree.annotated(close(inner), close(type), spanning(open, end)) %}
             | "[" "]"                       {% ([open, end]) => ({ kind: "list", items: [], span: spanning(open, end) }) %}
             | "[" items run "]"             {% ([open, items, last, end]) => ({ kind: "list", items: append(items, close(last)), span: spanning(open, end) }) %}

items       -> null                          {% () => [] %}
             | items run ","                 {% ([items, item]) => append(items, close(item)) %}

type        -> typeLead typeAtom             {% ([lead, last]) => ({ lead, last }) %}

typeLead    -> null                          {% () => null %}
             | typeLead typeAtom ("->" | "+" | "*")
                 {% ([before, left, [token]]) => ({ before, left, infix: tree.typeInfix(token) }) %}

typeAtom    -> %name                         {% ([span]) => ({ name: span.text, parts: [], span }) %}
             | "[" type "]"                  {% ([open, item, end]) => ({ name: "list", parts: [close(item)], span: spanning(open, end) }) %}
             | "(" type ")"                  {% ([, inner]) => close(inner) %}
