package dev.lok.engine;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Secrets;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Keeps keys, and the variables that templates read, out of the journal.
final class Veil {
  /// A shorter value is no secret, and hiding it would garble every word that holds it.
  private static final int SHORTEST = 4;

  private final Environment environment;
  private final Secrets secrets;
  private final Map<String, Pattern> read = new ConcurrentHashMap<>();

  Veil(Environment environment, Secrets secrets) {
    this.environment = environment;
    this.secrets = secrets;
  }

  /// Notes that a template has read a variable. Filters may change its case, quote it or split it.
  void note(String name, String value) {
    String quoted = JsonText.compact(Json.of(value));
    String forms =
        Stream.concat(Stream.of(value, quoted.substring(1, quoted.length() - 1)), value.lines())
            .map(String::strip)
            .filter(form -> form.length() >= SHORTEST)
            .distinct()
            .map(Pattern::quote)
            .collect(joining("|"));
    if (!forms.isEmpty()) {
      read.computeIfAbsent(
          name, _ -> Pattern.compile(forms, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE));
    }
  }

  /// The text, for showing, with `${NAME}` in the place of each variable's value.
  String cover(String text) {
    String covered = text;
    for (Map.Entry<String, Pattern> variable : read.entrySet()) {
      covered =
          variable
              .getValue()
              .matcher(covered)
              .replaceAll(Matcher.quoteReplacement("${" + variable.getKey() + "}"));
    }
    return secrets.maskAnswer(covered);
  }

  /// Arguments with each key replaced by the name of its variable, so that [#restore] can undo it.
  Json withoutKeys(Json json) {
    return json.mapText(
        text -> {
          String named = text;
          for (Map.Entry<String, String> variable : environment.variables().entrySet()) {
            if (variable.getValue().length() >= 8
                && secrets.values().contains(variable.getValue())) {
              named = named.replace(variable.getValue(), "\0" + variable.getKey() + "\0");
            }
          }
          return secrets.maskAnswer(named);
        });
  }

  static Json restore(Json json, Environment environment) {
    return json.mapText(
        text ->
            Pattern.compile("\0([^\0]+)\0")
                .matcher(text)
                .replaceAll(
                    name ->
                        Matcher.quoteReplacement(
                            environment
                                .variable(name.group(1))
                                .orElseThrow(
                                    () ->
                                        Diagnostic.error(
                                                "this run was given the value of "
                                                    + name.group(1)
                                                    + ", which the journal does not keep")
                                            .help("set that variable again")
                                            .refusal()))));
  }
}
