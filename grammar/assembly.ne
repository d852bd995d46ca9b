# Assembly, LispKit and arguments: S-expressions, with directives such as `.def` at the top level.
@preprocessor typescript
@{%
import { atomOf, directiveOf, listOf, quoted } from "./datum.js";
import { anyTokenType, append, appendAll } from "./parse.js";
%}
@lexer anyTokenType

file  -> null                             {% () => [] %}
       | file entry                       {% ([entries, entry]) => append(entries, entry) %}
       | file %flat                       {% ([entries, { data }]) => appendAll(entries, data) %}

entry -> datum                            {% id %}
       | "." %atom                        {% ([dot, name]) => directiveOf(dot, name) %}

datum -> %atom                            {% ([token]) => atomOf(token) %}
       | %quote datum                     {% ([mark, datum]) => quoted(mark, datum) %}
       | "(" ")"                          {% ([open, close]) => listOf(open, [], undefined, close) %}
       | "(" items ")"                    {% ([open, items, close]) => listOf(open, items, undefined, close) %}
       | "(" items "." datum ")"          {% ([open, items, , tail, close]) => listOf(open, items, tail, close) %}

items -> datum                            {% ([datum]) => [datum] %}
       | items datum                      {% ([items, datum]) => append(items, datum) %}
       | %flat                            {% ([{ data }]) => data %}
       | items %flat                      {% ([items, { data }]) => appendAll(items, data) %}
