package dev.lok.template;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.scenario.Noise;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// Whatever the text, each parser gives a result or an error with a position.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
  private static final String[] EXPRESSION = {
    "text",
    "people",
    "arg.1",
    "steps.deep-dive.output",
    "deep-dive.output",
    "nope",
    "empty",
    "1",
    "0",
    "99999999999",
    "2.5",
    "'a'",
    "\"",
    "'",
    " ",
    " ",
    ".",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    ",",
    ":",
    "-",
    "+",
    "*",
    "/",
    "%",
    "//",
    "~",
    "==",
    "<",
    " in ",
    " not ",
    " and ",
    " or ",
    " if ",
    " else ",
    " is ",
    "defined",
    " contains ",
    "contains(",
    "range(",
    "|",
    "|first",
    "|length",
    "|join",
    "|sort",
    "|lines",
    "|int",
    "|sum",
    "|items",
    "|default",
    "|map(",
    "|select(",
    "|round(",
    "|strftime(",
    "|truncate_chars(",
    "|replace(",
    "attribute=",
    "'name'",
    "'%'",
    "\\",
    "😀"
  };

  @Test
  void templates() {
    survive(
        random ->
            Stream.generate(
                    () ->
                        Noise.of(
                                random,
                                2,
                                "{{",
                                "}}",
                                "{%",
                                "%}",
                                "{#",
                                "#}",
                                "{% endif %}",
                                "{% endfor %}",
                                "{% else %}",
                                "{% raw %}",
                                "{% endraw %}",
                                "x",
                                "\n",
                                "-")
                            + List.of(
                                    "{{ @ }}",
                                    "{{@-}}",
                                    "{% if @ %}",
                                    "{% for a in @ %}",
                                    "{% set a = @ %}")
                                .get(random.nextInt(5))
                                .replace("@", Noise.of(random, 4, EXPRESSION)))
                .limit(random.nextInt(1, 3))
                .collect(joining()),
        TemplateTest::render);
  }

  @Test
  void conditions() {
    survive(
        random -> Noise.of(random, 6, EXPRESSION),
        text -> {
          Expression condition = Expression.parse(MappedText.of("if", text), "deep-dive"::equals);
          return condition.references() + " " + condition.isTrue(TemplateTest.SCOPE);
        });
  }

  @Test
  void shellContexts() {
    survive(
        random ->
            Noise.of(
                random,
                14,
                "{{ arg.1 }}",
                "{{ arg.1 }}",
                "'",
                "\"",
                "`",
                "\\",
                "$(",
                ")",
                "$((",
                "))",
                "((",
                "${",
                "}",
                "$",
                "$'",
                "<<",
                "<<-",
                "<<<",
                "EOF",
                "'EOF'",
                "\n",
                "\t",
                " ",
                "#",
                "case ",
                " in ",
                "esac",
                ";;",
                "[[",
                "]]",
                "[",
                "]",
                " -eq ",
                "eval ",
                "x="),
        text -> {
          ShellTemplate script = ShellTemplate.parse(MappedText.of("shell", "echo " + text));
          var _ = script.warnings();
          String body = script.render(TemplateTest.SCOPE).body();
          assertThat(body).as(text).doesNotContain("one");
          return body;
        });
  }

  private static void survive(Function<Random, String> generate, UnaryOperator<String> parse) {
    var random = new Random(20_260_101);
    int results = 0;
    int errors = 0;
    for (int i = 0; i < 60_000; i++) {
      String text = generate.apply(random);
      try {
        assertThat(parse.apply(text)).isNotNull();
        results++;
      } catch (DiagnosticException e) {
        assertThat(e.firstError().span()).as(text).isNotNull();
        errors++;
      } catch (RuntimeException e) {
        throw new AssertionError("crashed on: " + text, e);
      }
    }
    assertThat(results).isGreaterThan(500);
    assertThat(errors).isGreaterThan(500);
  }
}
