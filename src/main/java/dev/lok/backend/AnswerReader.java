package dev.lok.backend;

import dev.lok.diagnostic.Words;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.process.Completion;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Joins the pieces of one HTTP response, and decides whether they are a whole answer.
final class AnswerReader {
  private final Api api;
  private final HttpFailures failures;
  private final Progress progress;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder refusal = new StringBuilder();
  private Usage usage = Usage.NONE;
  private @Nullable Failure failure;
  private boolean hasReason;
  private boolean hasEnded;

  AnswerReader(Api api, HttpFailures failures, Progress progress) {
    this.api = api;
    this.failures = failures;
    this.progress = progress;
  }

  /// Reads to the end. `onPiece` hears of each document, also of one that holds no text.
  Reply read(Frames frames, Runnable onPiece) throws InterruptedException {
    try {
      for (Json document = frames.next(); document != null; document = frames.next()) {
        onPiece.run();
        Optional<ServerError> error = ServerError.in(document);
        if (error.isPresent()) {
          return reply(HttpFailures.inStream(error.get()));
        }
        add(api.read(document));
        if (text.length() + refusal.length() > Completion.MOST_OUTPUT_MIB * TextFiles.MIB) {
          return Reply.failed(Failure.tooLong());
        }
        if (document.equals(Frames.DONE)) {
          frames.skipRest();
          break;
        }
      }
    } catch (IOException e) {
      Failure broke = failures.ofException(e);
      if (!hasEnded) {
        return reply(broke.kind() == Failure.Kind.TRANSIENT ? Failure.unfinished() : broke);
      }
    }
    return reply(verdict(frames.unread()));
  }

  private void add(Api.Piece piece) {
    text.append(piece.text());
    refusal.append(piece.refusal());
    if (!piece.text().isEmpty()) {
      progress.text(piece.text());
    }
    usage = usage.updatedBy(piece.usage());
    if (failure == null) {
      failure = piece.failure();
    }
    if (failure == null && !piece.finishReason().isEmpty()) {
      failure = FinishReasons.failure(piece.finishReason());
    }
    hasReason |= !piece.finishReason().isEmpty();
    hasEnded |= piece.ends();
  }

  private @Nullable Failure verdict(String unread) {
    if (!refusal.toString().isBlank()) {
      return Failure.refused(refusal.toString());
    }
    if (failure != null) {
      return failure.equals(Failure.refused()) && !text.toString().isBlank()
          ? Failure.refused(text.toString())
          : failure;
    }
    if (!hasEnded && text.isEmpty() && unread.startsWith("<")) {
      return Failure.fatal(
          "the server answered with a web page", "set `command` to the base URL of the API");
    }
    if (!unread.isEmpty() && (hasEnded || !unread.startsWith("{"))) {
      return Failure.of(
          Failure.Kind.TRANSIENT,
          "the response held text that lok cannot read: " + Words.glimpse(unread, 300));
    }
    if (!hasEnded) {
      return Failure.unfinished();
    }
    return hasReason
        ? null
        : Failure.fatal(
            "the server gave no finish reason, so the answer may be cut off",
            "try again; if it stays so, update the server");
  }

  private Reply reply(@Nullable Failure outcome) {
    return new Reply(text.toString(), usage, outcome);
  }
}
