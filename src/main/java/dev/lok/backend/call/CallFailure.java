package dev.lok.backend.call;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.process.ProcessResult;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Why a call gave no answer.
///
/// @param status the HTTP status behind it, or 0
/// @param retryAfter how long the server asked lok to wait
/// @param resetsAt when the usage limit ends, if the backend named a time
/// @param isUnknownSession whether the CLI did not know the session that it was to resume
public record CallFailure(
    Kind kind,
    String cause,
    @Nullable String help,
    int status,
    @Nullable Duration retryAfter,
    @Nullable Instant resetsAt,
    boolean isUnknownSession) {

  /// The sort of failure, which decides whether a retry can help.
  public enum Kind {
    AUTH,
    QUOTA,
    RATE_LIMIT,
    TRANSIENT,
    TIMEOUT,
    FATAL;

    public String label() {
      return MessageText.keyword(this).replace('_', ' ');
    }
  }

  // A number in an error text counts as an HTTP status only after a word such as "status".
  private static final Pattern STATUS =
      Pattern.compile("(?i)(?:status(?: code)?|HTTP|API Error)[:\\s]+\\(?([45]\\d\\d)\\b");
  private static final Pattern QUOTA =
      Pattern.compile(
          "(?i)insufficient_quota|usage limit|hit your (\\w+ )?limit|credit balance|out of credits|spend(ing)? (cap|limit)"
              + "|exceeded your current quota|(daily|monthly) quota|(weekly|monthly) rate limit|quota reached"
              + "|out of extra usage|free usage exceeded|exhausted your capacity|(allocated|free tier) quota exceeded");
  private static final Pattern PER_MINUTE = Pattern.compile("(?i)per.?(min(ute)?|second)");
  private static final Pattern PER_DAY = Pattern.compile("(?i)per.?(day|month)");
  private static final Pattern AUTH =
      Pattern.compile(
          "(?i)not (logged|signed) in|(missing|invalid|incorrect) api key|missing environment variable"
              + "|authentication (failed|required)|please (run \\S*)?(log|sign) ?in|no authentication information"
              + "|no api key found");
  private static final Pattern RATE_LIMIT = Pattern.compile("(?i)rate.limit|too many requests");
  private static final Pattern TRANSIENT =
      Pattern.compile(
          "(?i)overloaded|high demand|ECONNRESET|ETIMEDOUT|stream disconnected|other side closed|\\bterminated\\b"
              + "|connection (reset|error|to the API was lost)|error decoding response body|temporarily unavailable");

  public static CallFailure of(Kind kind, String cause) {
    return new CallFailure(kind, cause, null, 0, null, null, false);
  }

  public static CallFailure fatal(String cause, String help) {
    return of(Kind.FATAL, cause).withHelp(help);
  }

  public static CallFailure fatal(Diagnostic problem) {
    return new CallFailure(Kind.FATAL, problem.message(), problem.help(), 0, null, null, false);
  }

  public static CallFailure refused() {
    return fatal("the model refused to answer", "reword the prompt");
  }

  public static CallFailure refused(String words) {
    return fatal(refused().cause + ": " + words.strip(), "reword the prompt");
  }

  public static CallFailure cutOff() {
    return fatal(
        "the answer was cut off at the model's output limit",
        "ask for less, or raise the backend's `max_tokens`");
  }

  public static CallFailure unfinished() {
    return of(Kind.TRANSIENT, "the answer was cut off before its end");
  }

  public static CallFailure timedOut(Duration limit) {
    return of(Kind.TIMEOUT, "no answer within " + MessageText.duration(limit));
  }

  public static CallFailure idle(Duration limit) {
    return of(
            Kind.TIMEOUT,
            "silent for " + MessageText.duration(limit) + ", which is the `idle_timeout`")
        .withHelp("raise `idle_timeout` on the step, or set it to 0 for no limit");
  }

  public static CallFailure unknownSession(String cause) {
    return new CallFailure(Kind.FATAL, cause, "start a new conversation", 0, null, null, true);
  }

  public static CallFailure tooLong() {
    return fatal(
        "the output passed the limit of " + ProcessResult.MOST_OUTPUT_MIB + " MiB", "ask for less");
  }

  /// Classifies an error by its HTTP status. Without a status, well-known phrases in the message
  /// decide.
  public static CallFailure classify(@Nullable Long knownStatus, String message) {
    Matcher named = STATUS.matcher(message);
    int status =
        knownStatus != null && knownStatus >= 400 && knownStatus < 600
            ? knownStatus.intValue()
            : named.find() ? Integer.parseInt(named.group(1)) : 0;
    Kind kind;
    if (status == 429 && PER_DAY.matcher(message).find()) {
      kind = Kind.QUOTA;
    } else if (status == 429 && PER_MINUTE.matcher(message).find()) {
      kind = Kind.RATE_LIMIT;
    } else if (status == 402 || (status != 401 && status < 500 && QUOTA.matcher(message).find())) {
      kind = Kind.QUOTA;
    } else if (status == 401 || status == 403 || (status == 0 && AUTH.matcher(message).find())) {
      kind = Kind.AUTH;
    } else if (status == 429 || (status == 0 && RATE_LIMIT.matcher(message).find())) {
      kind = Kind.RATE_LIMIT;
    } else if (status == 0 && message.matches("(?is).*quota (exceeded|exhausted).*")) {
      kind = Kind.QUOTA;
    } else if (status == 408
        || status >= 500
        || (status == 0 && TRANSIENT.matcher(message).find())) {
      kind = Kind.TRANSIENT;
    } else {
      kind = Kind.FATAL;
    }
    return new CallFailure(kind, message.strip(), null, status, null, null, false);
  }

  /// Whether the same call is certain to fail again.
  public boolean isFinal() {
    return kind == Kind.AUTH || kind == Kind.QUOTA || (kind == Kind.FATAL && status != 0);
  }

  /// Whether the backend refused the call because of a quota or a rate limit.
  public boolean isLimit() {
    return kind == Kind.QUOTA || kind == Kind.RATE_LIMIT;
  }

  public CallFailure as(Kind other) {
    return new CallFailure(other, cause, help, status, retryAfter, resetsAt, isUnknownSession);
  }

  public CallFailure withCause(String other) {
    return new CallFailure(kind, other, help, status, retryAfter, resetsAt, isUnknownSession);
  }

  public CallFailure withHelp(String next) {
    return new CallFailure(kind, cause, next, status, retryAfter, resetsAt, isUnknownSession);
  }

  public CallFailure withRetryAfter(@Nullable Duration wait) {
    return new CallFailure(kind, cause, help, status, wait, resetsAt, isUnknownSession);
  }

  public CallFailure withResetsAt(@Nullable Instant time) {
    return new CallFailure(kind, cause, help, status, retryAfter, time, isUnknownSession);
  }

  /// Returns this failure as the user sees it: with advice, and with API keys masked.
  public CallFailure explained(BackendSettings backend, Secrets secrets) {
    String table = "[backends." + backend.name() + "]";
    String next =
        switch (kind) {
          case AUTH ->
              !backend.preset().signIn().isEmpty()
                  ? backend.preset().signIn()
                  : backend.protocol().isHttp()
                      ? "check `api_key` or `api_key_env` under " + table
                      : "run the program by hand and sign in";
          case QUOTA -> "a retry will not help: check your plan or billing, or use another backend";
          case RATE_LIMIT -> "try again later, or lower `concurrency` under " + table;
          case TRANSIENT -> "try again, or raise `max_retries` under " + table;
          case TIMEOUT -> "raise `timeout` on the step or under " + table;
          case FATAL ->
              "check the model and the other settings under "
                  + table
                  + "; --verbose shows the call";
        };
    // Some CLIs colour their errors even in a pipe.
    String shown = secrets.mask(cause.replaceAll("\\e\\[[\\d;]*m", ""));
    return new CallFailure(
        kind,
        shown.length() > 2000 ? MessageText.glimpse(shown, 2000) : shown,
        requireNonNullElse(help, next),
        status,
        retryAfter,
        resetsAt,
        isUnknownSession);
  }
}
