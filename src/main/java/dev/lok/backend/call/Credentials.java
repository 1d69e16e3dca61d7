package dev.lok.backend.call;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.BackendSettings;
import dev.lok.http.Authority;
import dev.lok.process.Environment;
import dev.lok.secret.Secrets;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Reads a backend's key and variables, in which `${VAR}` stands for a variable of lok's
/// environment.
public final class Credentials {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");

  private Credentials() {}

  public static String expand(String text, Environment environment) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            name -> Matcher.quoteReplacement(environment.variable(name.group(1)).orElse("")));
  }

  public static Optional<String> key(BackendSettings backend, Environment environment) {
    return Optional.ofNullable(backend.apiKey())
        .map(key -> expand(key, environment).strip())
        .filter(key -> !key.isEmpty());
  }

  /// Returns a failure if the API key's variable is not set, or the key cannot go into a header.
  public static Optional<CallFailure> fault(BackendSettings backend, Environment environment) {
    for (Matcher name = VARIABLE.matcher(requireNonNullElse(backend.apiKey(), "")); name.find(); ) {
      if (environment.variable(name.group(1)).isEmpty()) {
        return Optional.of(
            CallFailure.of(CallFailure.Kind.AUTH, name.group(1) + " is not set")
                .withHelp("export " + name.group(1) + " with your key"));
      }
    }
    return key(backend, environment)
        .filter(key -> !key.matches("[ -~]+"))
        .map(
            _ ->
                CallFailure.of(
                        CallFailure.Kind.AUTH,
                        "the key holds a line break or a character outside ASCII")
                    .withHelp("copy the key again"));
  }

  /// Collects the secrets that a backend might repeat in its output, so that lok can mask them.
  public static Secrets secrets(Collection<BackendSettings> backends, Environment environment) {
    var values = new ArrayList<String>();
    BiConsumer<String, String> consider =
        (name, value) -> {
          if (Secrets.isKey(name, value)) {
            values.add(value);
          }
        };
    environment.variables().forEach(consider);
    for (BackendSettings backend : backends) {
      key(backend, environment).ifPresent(values::add);
      switch (backend.target()) {
        case BackendSettings.Server(URI url) -> {
          values.add(requireNonNullElse(Authority.of(url).userInfo(), ""));
          pairs(List.of(requireNonNullElse(url.getRawQuery(), "").split("[&=]")), consider);
        }
        case BackendSettings.UnreadableAddress _ -> {}
        case BackendSettings.Program program -> {
          program.env().forEach((name, value) -> consider.accept(name, expand(value, environment)));
          pairs(
              program.arguments().extra().stream()
                  .flatMap(word -> Stream.of(word.split("=", 2)))
                  .toList(),
              consider);
        }
      }
    }
    return new Secrets(values);
  }

  private static void pairs(List<String> words, BiConsumer<String, String> consider) {
    for (int i = 1; i < words.size(); i++) {
      consider.accept(words.get(i - 1), words.get(i));
    }
  }
}
