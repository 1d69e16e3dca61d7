package dev.lok.backend.http;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.process.ProcessResult;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Joins the pieces of one HTTP response, and decides whether they are a whole answer.
final class AnswerReader {
  private final HttpProtocol api;
  private final HttpFailures failures;
  private final CallListener listener;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder refusal = new StringBuilder();
  private Usage usage = Usage.NONE;
  private @Nullable CallFailure failure;
  private boolean hasReason;
  private boolean hasEnded;

  AnswerReader(HttpProtocol api, HttpFailures failures, CallListener listener) {
    this.api = api;
    this.failures = failures;
    this.listener = listener;
  }

  /// Reads the whole response. `onPiece` runs for each document, even one that holds no text.
  Reply read(ResponseSplitter splitter, Runnable onPiece) throws InterruptedException {
    try {
      for (Json document = splitter.next(); document != null; document = splitter.next()) {
        onPiece.run();
        Optional<ServerError> error = ServerError.in(document);
        if (error.isPresent()) {
          return reply(HttpFailures.inStream(error.get()));
        }
        add(api.read(document));
        if (text.length() + refusal.length() > ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB) {
          return Reply.failed(CallFailure.tooLong());
        }
        if (document.equals(ResponseSplitter.DONE)) {
          splitter.skipRest();
          break;
        }
      }
    } catch (IOException e) {
      CallFailure broke = failures.ofException(e);
      if (!hasEnded) {
        return reply(broke.kind() == CallFailure.Kind.TRANSIENT ? CallFailure.unfinished() : broke);
      }
    }
    return reply(verdict(splitter.unread()));
  }

  private void add(HttpProtocol.Piece piece) {
    text.append(piece.text());
    refusal.append(piece.refusal());
    if (!piece.text().isEmpty()) {
      listener.text(piece.text());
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

  private @Nullable CallFailure verdict(String unread) {
    if (!refusal.toString().isBlank()) {
      return CallFailure.refused(refusal.toString());
    }
    if (failure != null) {
      return failure.equals(CallFailure.refused()) && !text.toString().isBlank()
          ? CallFailure.refused(text.toString())
          : failure;
    }
    if (!hasEnded && text.isEmpty() && unread.startsWith("<")) {
      return CallFailure.fatal(
          "the server answered with a web page", "set `command` to the base URL of the API");
    }
    if (!unread.isEmpty() && (hasEnded || !unread.startsWith("{"))) {
      return CallFailure.of(
          CallFailure.Kind.TRANSIENT,
          "the response held text that lok cannot read: " + MessageText.glimpse(unread, 300));
    }
    if (!hasEnded) {
      return CallFailure.unfinished();
    }
    return hasReason
        ? null
        : CallFailure.fatal(
            "the server gave no finish reason, so the answer may be cut off",
            "try again; if it stays so, update the server");
  }

  private Reply reply(@Nullable CallFailure outcome) {
    return new Reply(text.toString(), usage, outcome);
  }
}
