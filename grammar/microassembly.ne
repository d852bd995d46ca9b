# Microassembly: one microinstruction or directive to a line.
@preprocessor typescript
@{%
import { anyTokenType, append } from "./parse.js";
import { controlOf, rowOf } from "./micro-tree.js";
%}
@lexer anyTokenType

file      -> null                          {% () => [] %}
           | file line %newline            {% ([all, line]) => line.reduce(append, all) %}

line      -> null                          {% () => [] %}
           | directive
           | label
           | row
           | label row
           | remark:+                      {% ([remarks]) => [{ kind: "remarks", remarks }] %}

directive -> ".include" %string            {% ([, path]) => ({ kind: "include", path }) %}
           | ".opcode" %number %word work:?
                                           {% ([, code, label, work]) => ({ kind: "opcode", code, label, transfers: work?.transfers }) %}
           | ".instruction" %number %word %word:*
                                           {% ([, code, label, operands]) => ({ kind: "opcode", code, label, operands }) %}
           | %rule                         {% ([first]) => ({ kind: "rule", first }) %}
           | ".replace" %word              {% ([, name]) => ({ kind: "replace", name }) %}
           | ".lazy-sweep"                 {% ([first]) => ({ kind: "lazy-sweep", first }) %}
           | ".end"                        {% ([first]) => ({ kind: "end", first }) %}

label     -> %word ":"                     {% ([name]) => ({ kind: "label", name }) %}

row       -> work controls:? remark:*      {% ([work, controls, remarks]) => rowOf(work.first, work.transfers, controls, remarks) %}
           | controls remark:*             {% ([controls, remarks]) => rowOf(controls[0].test, [], controls, remarks) %}

work      -> "nop"                         {% ([first]) => ({ first, transfers: [] }) %}
           | transfer ("," transfer):*     {% ([one, more]) => ({ first: one.driver, transfers: [one, ...more.map(([, next]) => next)] }) %}

transfer  -> driver                        {% id %}
           | driver "->" %word             {% ([driver, , destination]) => ({ ...driver, destination }) %}

driver    -> operand                       {% ([driver]) => ({ driver, operands: [] }) %}
           | %word operands                {% ([driver, operands]) => ({ driver, operands }) %}

operands  -> "(" operand ("," operand):* ")"
                                           {% ([, one, more]) => [one, ...more.map(([, next]) => next)] %}

operand   -> %word                         {% id %}
           | %number                       {% id %}

controls  -> control
           | control control

control   -> "dispatch"                    {% controlOf %}
           | "return"                      {% controlOf %}
           | "jump" %word                  {% controlOf %}
           | "call" %word                  {% controlOf %}
           | %test operands:? %word        {% ([test, operands, target]) => ({ test, operands: operands ?? [], target }) %}

remark    -> "assert" %word "else" %word   {% ([, predicate, , fault]) => ({ predicate, fault }) %}
           | "note" %word                  {% ([, note]) => ({ note }) %}
           | %declaration operand:*        {% ([name, operands]) => ({ name, operands }) %}
