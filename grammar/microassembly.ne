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
           | ".opcode" %number %word transfer:?
                                           {% ([, code, label, transfer]) => ({ kind: "opcode", code, label, transfer }) %}
           | ".instruction" %number %word %word:*
                                           {% ([, code, label, operands]) => ({ kind: "opcode", code, label, operands }) %}
           | ".replace" %word              {% ([, name]) => ({ kind: "replace", name }) %}
           | ".lazy-sweep"                 {% ([first]) => ({ kind: "lazy-sweep", first }) %}
           | ".end"                        {% ([first]) => ({ kind: "end", first }) %}

label     -> %word ":"                     {% ([name]) => ({ kind: "label", name }) %}

row       -> transfer control:? remark:*   {% ([transfer, control, remarks]) => rowOf(transfer, control, remarks) %}
           | control remark:*              {% ([control, remarks]) => rowOf(null, control, remarks) %}

transfer  -> "nop"                         {% ([first]) => ({ first }) %}
           | driver                        {% id %}
           | driver "->" %word             {% ([driver, , destination]) => ({ ...driver, destination }) %}

driver    -> %word                         {% ([first]) => ({ first, driver: first }) %}
           | %word "(" %word ")"           {% ([first, , operand]) => ({ first, driver: first, operand }) %}

control   -> "dispatch"                    {% controlOf %}
           | "return"                      {% controlOf %}
           | "jump" %word                  {% controlOf %}
           | "call" %word                  {% controlOf %}
           | %test %word                   {% controlOf %}

remark    -> "assert" %word "else" %word   {% ([, predicate, , fault]) => ({ predicate, fault }) %}
           | "note" %word                  {% ([, note]) => ({ note }) %}
