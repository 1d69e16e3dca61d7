package dev.lok.worktree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Conversation;
import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.files.FileErrors;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/// The stored form of an [Attempt]: the fields that `--json` shows, and those that a resume needs.
final class AttemptFile {
  private static final int VERSION = 1;

  private AttemptFile() {}

  static void write(Path file, Attempt attempt) {
    Attempt.Origin origin = attempt.origin();
    Attempt.Progress progress = attempt.progress();
    SafeWrites.replace(
        file,
        JsonText.compact(
            Json.object()
                .with("version", VERSION)
                .withAll(attempt.toJson())
                .with("run", origin.run())
                .with("number", origin.number())
                .with("key", origin.key())
                .with("root", origin.root().toString())
                .with("folder", origin.folder().toString())
                .with("verdict", MessageText.keyword(attempt.verdict()))
                .with("has_answered", progress.hasAnswered())
                .with("answer", progress.answer())
                .with(
                    "conversation",
                    progress.conversation() == null
                        ? Json.NULL
                        : progress.conversation().toJson())));
  }

  static Attempt read(Path file) {
    Json json = document(file);
    Json check = json.get("verify");
    Json usage = json.get("usage");
    return new Attempt(
        new Attempt.Origin(
            json.get("run").string(),
            (int) number(json, "number"),
            json.get("key").string(),
            json.get("step").string(),
            json.get("backend").string(),
            Path.of(json.get("root").string()),
            Path.of(json.get("folder").string())),
        constant(Attempt.State.class, json.get("state"), file),
        constant(Attempt.Verdict.class, json.get("verdict"), file),
        new Attempt.Size(
            (int) number(json, "files"),
            number(json, "added"),
            number(json, "removed"),
            json.get("changed_tests").isTrue()),
        check.isNull()
            ? null
            : new Attempt.Check(
                check.get("command").string(),
                check.get("passed").isTrue(),
                check.get("output").string()),
        json.get("error").isNull() ? null : json.get("error").string(),
        new Attempt.Progress(
            (int) number(json, "retries"),
            json.get("has_answered").isTrue(),
            json.get("answer").string(),
            new Usage(
                (int) number(usage, "calls"),
                usage.get("input_tokens").integer(),
                usage.get("output_tokens").integer(),
                usage.get("cost_usd").decimal()),
            Duration.ofMillis(number(json, "duration_ms")),
            json.get("conversation").isNull()
                ? null
                : Conversation.fromJson(json.get("conversation"))));
  }

  static void writeChanges(Path file, ChangeSet changes) {
    SafeWrites.replace(file, JsonText.compact(changes.toJson()));
  }

  static ChangeSet readChanges(Path file) {
    return ChangeSet.fromJson(document(file));
  }

  static void writeReason(Path file, String reason) {
    SafeWrites.replace(
        file, JsonText.compact(Json.object().with("version", VERSION).with("reason", reason)));
  }

  static String readReason(Path file) {
    return document(file).get("reason").string();
  }

  private static Json document(Path file) {
    try {
      return JsonText.parse(new String(Files.readAllBytes(file), UTF_8))
          .filter(json -> json.get("version").equals(Json.of(VERSION)))
          .orElseThrow(() -> damaged(file));
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private static long number(Json json, String name) {
    return requireNonNullElse(json.get(name).integer(), 0L);
  }

  private static <E extends Enum<E>> E constant(Class<E> type, Json word, Path file) {
    return Stream.of(type.getEnumConstants())
        .filter(constant -> MessageText.keyword(constant).equals(word.string()))
        .findFirst()
        .orElseThrow(() -> damaged(file));
  }

  private static DiagnosticException damaged(Path file) {
    return Diagnostic.error("the attempt " + file + " is damaged, or from a newer lok")
        .help("upgrade lok, or move it aside")
        .failure();
  }
}
