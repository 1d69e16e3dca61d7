package dev.lok.template;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.json.Json;
import java.time.Clock;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The rules for values, loops and white space, and what a template is known to read before it
/// runs. The only defined name is `known`, an object with the field `a`.
class LanguageRulesTest {
  private static final Scope SCOPE =
      new Scope(
          name ->
              name.equals("known")
                  ? Value.of(Json.object().with("a", 1))
                  : Value.missing("`" + name + "` is not defined", null),
          Clock.systemUTC());

  private static Template parse(String template) {
    return Template.parse(MappedText.of("t", template));
  }

  private static String render(String template) {
    return parse(template).render(SCOPE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          0                  → false
          -1                 → true
          ''                 → false
          '0'                → true
          {}                 → false
          known              → true
          '2.0' == 2         → true
          2 == ' 2 '         → true
          '3' == 2           → false
          '2.0' == '2'       → false
          'two' == 2         → false
          2 == 'two'         → false
          true == 'true'     → true
          'true' == true     → true
          [1] == [1]         → true
          [1] == [2]         → false
          '10' > '9'         → true
          '10' < '9x'        → true
          '10x' < '9'        → true
          '10' > 9           → true
          '2' in [1, 2]      → true
          1 in [10, 21]      → false
          'a' in known       → true
          '1' in known       → false
          'x' in 'abc'       → false
          """)
  void textCountsAsTheNumberThatItSpells(String condition, String expected) {
    assertThat(render("{% if " + condition + " %}true{% else %}false{% endif %}"))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          {{ [4, 5, 6][0] }}{{ [4, 5, 6][-1] }}{{ [4, 5, 6][-3] }}{{ [4, 5].1 }}  → 4645
          {{ [4][1] is defined }} {{ [4][-2] is defined }}                        → false false
          {{ 'abcd'[1:3] }} {{ 'abcd'[:1] }} {{ 'abcd'[-1:] }}                    → bc a d
          {{ {'a b': 1, c: [2, 3]} }}                                             → {"a b":1,"c":[2,3]}
          {{ 'a\\nb' | lines }} {{ 'c\\d' }}                                      → ["a","b"] c\\d
          {{ 3 is odd }} {{ 'ab' is startingwith('a') }}                          → true true
          {% for x in 'take [7, 8].' %}{{ x }}{% endfor %}                        → 78
          {% for x in ' ' %}item{% else %}none{% endfor %}                        → none
          {% for x in [1] %}item{% else %}none{% endfor %}                        → item
          {% for x in [1, 2, 3] if x != 2 %}{{ x }}/{{ loop.length }};{% endfor %} → 1/2;3/2;
          {% for x in [7, 8] %}{{ loop.revindex }} {{ loop.first }} {{ loop.last }};{% endfor %} → 2 true false;1 false true;
          {% for a, b in [[1, 2], [3, 4]] %}{{ b }}{{ a }}{% endfor %}            → 2143
          {% if false %}a{% else %}b{% endif %}c                                  → bc
          a {#- note -#} b {# note #} c                                           → ab  c
          a {%+ if true %}b{% endif %}                                            → a b
          {% raw %}a {%- endraw %}b{% raw %}c {% endraw %}d                       → abc d
          """)
  void renders(String template, String expected) {
    assertThat(render(template)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          {{ 1 && 2 }}                             → `and`
          {{ 1 = 2 }}                              → ==
          {{ 'abc' < 1 }}                          → is not a number
          {{ [1 2] }}                              → ]
          {% for a, b in [[1]] %}{% endfor %}      → 2 names
          {% for a in range(1001) %}{% for b in range(1000) %}{% endfor %}{% endfor %} → 1000000
          """)
  void refuses(String template, String hint) {
    Diagnostic problem =
        catchThrowableOfType(DiagnosticException.class, () -> render(template)).firstError();
    assertThat(problem.message() + problem.help()).contains(hint);
  }

  @Test
  void theLimitOnSizeCountsTheWholeRendering() {
    assertThatThrownBy(
            () ->
                render(
                    "{% set mib = 'x' * 1048576 %}{% for i in range(129) %}{{ mib }}{% endfor %}"))
        .hasMessageContaining("128 MiB");
  }

  @Test
  void theLimitOnNestingDoesNotCountBracketsThatHaveClosed() {
    assertThat(render("{{ (1) }}".repeat(1000))).isEqualTo("1".repeat(1000));
  }

  @Test
  void onlyATemplateThatIsOnePlaceholderKeepsTheTypeOfItsValue() {
    assertThat(parse("{{ 1 }}").evaluate(SCOPE).json()).isEqualTo(Json.of(1));
    assertThat(parse("{{ 1 }}{{ 2 }}").evaluate(SCOPE).json()).isEqualTo(Json.of("12"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          {{ a.b['c'] }}                                           → a.b.c:required
          {% set x = a %}{{ x }}                                   → a:required
          {% for x in a %}{{ x }}{{ loop.index }}{{ b }}{% else %}{{ x }}{% endfor %} → a:required b:required x:required
          {% for x in a if b %}{{ b }}{% endfor %}                 → a:required b:tested b:guarded
          {% if arg.a %}{{ arg.a }}{% else %}{{ arg.b }}{% endif %} → arg.a:tested arg.a:guarded arg.b:conditional
          {% if steps.a.success %}{{ arg.b }}{% endif %}           → steps.a.success:tested arg.b:required
          {{ a if b else c }}                                      → b:tested a:conditional c:conditional
          {{ a and not b }}                                        → a:tested b:conditional
          {{ a is defined }}{{ b is odd }}                         → a:guarded b:required
          {{ a | join(b) | default(c) }}                           → a:guarded b:required c:guarded
          """)
  void eachNameThatIsReadIsListedWithWhatGuardsIt(String template, String expected) {
    assertThat(
            parse(template).references().stream()
                .map(name -> String.join(".", name.path()) + ":" + name.use())
                .collect(joining(" "))
                .toLowerCase(Locale.ROOT))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "{{ known }}{{ known.a }}, 0",
    "{{ known.b }}{{ other }}, 2",
    "{{ other | default(1) }}, 0",
    "{% if known %}{{ other }}{% endif %}, 0",
    "{% if other %}{% endif %}, 1"
  })
  void aMissingNameIsAProblemBeforeTheRunOnlyIfItIsSureToBeRead(String template, int problems) {
    assertThat(
            parse(template).references().stream().flatMap(name -> name.problemIn(SCOPE).stream()))
        .hasSize(problems);
  }
}
