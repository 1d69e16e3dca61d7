package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.http.Http;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The settings of one backend: its `[backends.NAME]` table, with the gaps filled from its preset.
///
/// @param declared whether a config file has the table
/// @param apiKey the key, in which `${VAR}` stands for a variable
public record BackendSettings(
    String name,
    boolean declared,
    boolean enabled,
    Preset preset,
    Target target,
    @Nullable String model,
    @Nullable String system,
    @Nullable String apiKey,
    Limits limits,
    Retries retries,
    BigDecimal weight,
    Prices prices) {

  /// The server or program that a call goes to.
  public sealed interface Target {}

  /// An HTTP API.
  public record Server(URI url) implements Target {}

  /// An HTTP API whose address lok cannot read. Only a command that uses it fails.
  public record UnreadableAddress(Diagnostic problem) implements Target {}

  /// A program. An empty value in `env` unsets the variable.
  public record Program(
      String command,
      MergedArguments arguments,
      Map<String, String> env,
      PromptVia promptVia,
      String promptFlag,
      Output output,
      String answerPath,
      int skipLines)
      implements Target {}

  /// How a program takes its prompt.
  public enum PromptVia {
    ARG,
    STDIN
  }

  /// What a program prints.
  public enum Output {
    TEXT,
    JSON,
    JSONL
  }

  /// The limits on a backend's calls. A timeout or concurrency of zero means no limit.
  ///
  /// @param hasOwnTimeout whether the timeout is from the backend's table, and not the default
  public record Limits(
      Duration timeout, boolean hasOwnTimeout, int concurrency, @Nullable Integer maxTokens) {}

  /// When, and how often, a failed call is made again.
  public record Retries(int most, Duration delay, boolean onRateLimit, boolean onTimeout) {}

  /// The user's prices for a backend, in dollars per million tokens.
  public record Prices(@Nullable BigDecimal input, @Nullable BigDecimal output) {}

  /// The value of `kind` in a config and in JSON, which is the name of the preset.
  public String kind() {
    return preset.name();
  }

  public BackendKind protocol() {
    return preset.protocol();
  }

  /// Whether an answer from this backend can come with a count of tokens.
  public boolean mayGiveTokens() {
    return preset.reportsTokens();
  }

  public boolean mayGiveCost() {
    return preset.reportsCost()
        || (mayGiveTokens() && (prices.input != null || prices.output != null));
  }

  public Optional<Diagnostic> addressProblem() {
    return target instanceof UnreadableAddress(Diagnostic problem)
        ? Optional.of(problem)
        : Optional.empty();
  }

  /// Whether the key is from the preset's variable for a token, which goes in another header.
  public boolean hasBearerToken() {
    return ("${" + preset.tokenVariable() + "}").equals(apiKey);
  }

  /// Whether prompts stay on this machine. An unreadable address counts as local, because nothing
  /// is sent to it.
  public boolean isLoopback() {
    return target instanceof UnreadableAddress
        || (target instanceof Server(URI url) && Http.isLoopback(url));
  }

  @Override
  public String toString() {
    return name; // The generated toString would show the API key.
  }
}
