package dev.lok.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {
  private static final Json VALUES =
      JsonText.parse(
              """
              {"steps": {"deep-dive": {"output": "It is {{ x }} fine. {\\"n\\": 2}", "success": true}},
               "arg": {"1": "one"}, "empty": [], "text": " a\\nb ", "people": [{"name": "x"}, {"name": "y"}]}
              """)
          .orElseThrow();

  static final Scope SCOPE =
      new Scope(
          name ->
              VALUES.fields().containsKey(name)
                  ? Value.of(VALUES.get(name))
                  : Value.missing("`" + name + "` is not defined", null),
          Clock.fixed(Instant.parse("2026-03-04T05:06:07Z"), ZoneOffset.UTC));

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          {{ steps.deep-dive.output }}                                → It is {{ x }} fine. {"n": 2}
          {{ steps.deep-dive.output.n + 1 }}                          → 3
          {{ arg.1 }}                                                 → one
          {{ "fine" in steps.deep-dive.output }}                      → true
          {% if empty %}a{% elif people %}b{% else %}c{% endif %}     → b
          {% raw %}{{ kept }}{% endraw %}                             → {{ kept }}
          {{ people | map(attribute='name') | join(', ') }}           → x, y
          {% for p in people %}{{ loop.index }}{{ p.name }}{% endfor %} → 1x2y
          ${#items[@]} {{ arg.1 }}                                    → ${#items[@]} one
          --format '{{.Names}}'                                       → --format '{{.Names}}'
          {{ "a#{b}" }}                                               → a#{b}
          a{# a note #}b                                              → ab
          {{ people }}                                                → [{"name":"x"},{"name":"y"}]
          {{ text | json }}                                           → " a\\nb "
          {{ text | trim | lines | last }}{{ text | length }}         → b5
          {{ nope | default("d") }}{{ nope.deeper is defined }}       → dfalse
          {{ "abcdef" | truncate_chars(3) }}                          → abc
          {{ "now" | strftime("%Y-%m-%d %H:%M") }}                    → 2026-03-04 05:06
          {{ "it's" | shell_escape }}                                 → 'it'\\''s'
          {% set n = 2 %}{{ n * 3 }} {{- " x" if n > 1 }}             → 6 x
          """)
  void renders(String template, String expected) {
    assertThat(render(template)).isEqualTo(expected);
  }

  @Test
  void aNewlineAfterAPlaceholderStays() {
    assertThat(render("{{ arg.1 }}\nnext\n")).isEqualTo("one\nnext\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          a {{ nope }}             → 6  → `nope` is not defined
          {{ text.bytes }}         → 4  → no JSON object to take `bytes` from
          {{ text.getClass() }}    → 9  → values have no methods
          {{ text | lnes }}        → 11 → there is no filter `lnes`
          {% include "x" %}        → 4  → include
          {% if text %}never ended → 1  → endif
          {{ 1 / 0 }}              → 4  → division by zero
          """)
  void refusesWithAPosition(String template, int column, String message) {
    Diagnostic problem =
        catchThrowableOfType(DiagnosticException.class, () -> render(template)).firstError();
    assertThat(problem.message() + problem.help()).contains(message);
    assertThat(problem.span().column()).isEqualTo(column);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{{ %s1 }}→(",
        "%s→{%% if 1 %%}",
        "{{ %s1 }}→not ",
        "{{ %s1 }}→[",
        "{{ 1%s }}→+1",
        "{{ text%s }}→|trim"
      })
  void deepNestingIsRefused(String form) {
    String[] parts = form.split("→", -1);
    assertThatThrownBy(
            () -> render(parts[0].replace("%s", parts[1].replace("%%", "%").repeat(50_000))))
        .isInstanceOf(DiagnosticException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          steps.deep-dive.output contains 'fine'       → true
          contains(deep-dive.output, "\\"n\\": 2")     → true
          not(contains(deep-dive.output, 'fine'))      → false
          equals(deep-dive.output.n, '2')              → true
          steps.deep-dive.success and arg.1 != 'one'   → false
          {{ people | length > 1 }}                    → true
          """)
  void conditionsOfBothDialects(String condition, boolean expected) {
    assertThat(Expression.parse(MappedText.of("if", condition), "deep-dive"::equals).isTrue(SCOPE))
        .isEqualTo(expected);
  }

  static String render(String template) {
    return Template.parse(MappedText.of("t", template)).render(SCOPE);
  }
}
