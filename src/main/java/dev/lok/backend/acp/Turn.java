package dev.lok.backend.acp;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.Usage;
import dev.lok.backend.call.Warnings;
import dev.lok.config.Preset;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.process.ProcessResult;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Follows what an agent says and does about one prompt, and answers its requests for permission.
///
/// Updates that come before [#begin] replay the earlier turns of a session, and are left out.
final class Turn {
  private final Permissions permissions;
  private final CallListener listener;
  private final Warnings warnings;
  private final ToolCalls tools;
  private final StringBuilder text = new StringBuilder();
  private String lastChunk = "";
  private @Nullable String session;
  private boolean hasSeenReplay;
  private boolean isOver;
  private boolean hasUsedTools;
  private boolean startsNewMessage;
  private boolean hasLostMessage;
  private Usage streamedTokens = Usage.NONE;
  private Usage sessionCost = Usage.NONE;

  Turn(Permissions permissions, CallListener listener, Warnings warnings) {
    this.permissions = permissions;
    this.listener = listener;
    this.warnings = warnings;
    tools = new ToolCalls(permissions.directory(), listener);
  }

  synchronized void begin(String sessionId) {
    session = sessionId;
  }

  synchronized void end() {
    isOver = true;
  }

  synchronized boolean hasBegun() {
    return session != null;
  }

  synchronized boolean hasSeenReplay() {
    return hasSeenReplay;
  }

  synchronized boolean isTooLong() {
    return text.length() > ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB;
  }

  /// The agent's last message. What it said before a tool call is not the answer.
  synchronized String text() {
    return text.toString();
  }

  synchronized void strayLine(String line) {
    hasLostMessage |= hasBegun() && line.contains("\"jsonrpc\"");
    listener.detail("not a message of the protocol: " + MessageText.glimpse(line, 300));
  }

  synchronized void update(Json notice) {
    Json update = notice.get("update");
    if (!notice.get("sessionId").string().equals(session)) {
      hasSeenReplay |= update.get("sessionUpdate").string().endsWith("_message_chunk");
      return;
    }
    // qwen reports the tokens of each request to its model here, and none for the whole turn.
    streamedTokens = streamedTokens.plus(tokens(update.get("_meta").get("usage")));
    switch (update.get("sessionUpdate").string()) {
      case "agent_message_chunk" -> say(update.get("content").get("text").string());
      case "tool_call", "tool_call_update" -> {
        var _ = track(update);
      }
      case "usage_update" -> {
        if (update.get("cost").get("currency").string().equals("USD")) {
          sessionCost = Usage.of(Json.NULL, Json.NULL, update.get("cost").get("amount"));
        }
      }
      default -> {} // Thoughts, plans and lists of commands are not a part of the answer.
    }
  }

  /// Chooses only an option that holds once. The agent would store any other in the user's
  /// settings.
  synchronized Json answerPermission(Json request) {
    Json.Obj outcome = Json.object().with("outcome", "cancelled");
    if (hasBegun() && !isOver) {
      Json call = track(request.get("toolCall"));
      boolean isAllowed = permissions.allow(call);
      Optional<String> option = option(request, isAllowed ? "allow_once" : "reject_once");
      if (isAllowed && option.isEmpty()) {
        warnings.give(
            listener, "was refused a tool, since it offered no way to allow it just once");
        isAllowed = false;
        option = option(request, "reject_once");
      }
      listener.detail((isAllowed ? "allowed: " : "refused: ") + tools.subject(call));
      if (!isAllowed) {
        tools.refuse(call);
      }
      if (option.isPresent()) {
        outcome = outcome.with("outcome", "selected").with("optionId", option.get());
      }
    }
    return Json.object().with("outcome", outcome);
  }

  /// The tokens of this turn, and the cost of the whole session.
  ///
  /// @param result the answer to the prompt, or null JSON if none came
  synchronized Usage usage(Json result) {
    Json reported = result.get("usage");
    return (reported.isNull() ? streamedTokens : tokens(reported)).plus(sessionCost);
  }

  /// Why the turn that ended with `result` does not count, or null if it does.
  ///
  /// @param preset knows the words of an agent that reports a failure as a message
  synchronized @Nullable CallFailure failure(Json result, Preset preset) {
    if (matches(preset, "error_message")) {
      return CallFailure.classify(null, lastChunk);
    }
    if (matches(preset, "refused_message")) {
      return CallFailure.fatal(
          "the agent gave up when it was refused a tool that the step's `access` does not allow",
          "allow more, or use the agent without `kind = \"acp\"`");
    }
    if (hasLostMessage) {
      return CallFailure.fatal(
          "one of the agent's messages was damaged", "try again; --verbose shows the message");
    }
    String reason = result.get("stopReason").string();
    return switch (reason) {
      case "end_turn" ->
          hasUsedTools || !text().isBlank()
              ? null
              : CallFailure.fatal("the answer was empty", "try again, or reword the prompt");
      case "max_tokens" -> CallFailure.cutOff().withHelp("ask for less");
      case "max_turn_requests" ->
          CallFailure.fatal(
              "the agent reached its limit of requests for one turn",
              "ask for less, or raise that limit in the agent's own settings");
      case "refusal" -> text().isBlank() ? CallFailure.refused() : CallFailure.refused(text());
      case "cancelled" -> CallFailure.fatal("the agent cancelled its turn", "try again");
      default ->
          CallFailure.fatal(
              "the turn ended for a reason that lok does not know: `" + reason + "`",
              "try again, or update lok");
    };
  }

  private boolean matches(Preset preset, String key) {
    String pattern = preset.facts().get(key).string();
    return !pattern.isEmpty() && lastChunk.matches(pattern);
  }

  private void say(String more) {
    if (more.isEmpty()) {
      return;
    }
    if (startsNewMessage && !more.isBlank()) {
      listener.text(text.isEmpty() ? "" : "\n\n");
      text.setLength(0);
      startsNewMessage = false;
    }
    lastChunk = more;
    text.append(more);
    listener.text(more);
  }

  private Json track(Json update) {
    hasUsedTools = true;
    startsNewMessage = true;
    return tools.apply(update);
  }

  private static Optional<String> option(Json request, String kind) {
    return request.get("options").items().stream()
        .filter(option -> option.get("kind").string().equals(kind))
        .map(option -> option.get("optionId").string())
        .findFirst();
  }

  /// Agents differ on whether the input includes cached tokens, and the output thoughts. The total
  /// has them all, so its surplus counts as thoughts first, and then as input.
  private static Usage tokens(Json usage) {
    Usage plain = Usage.of(usage.get("inputTokens"), usage.get("outputTokens"), Json.NULL);
    Long total = usage.get("totalTokens").integer();
    if (total == null || plain.inputTokens() == null || total <= plain.tokens()) {
      return plain;
    }
    long rest = total - plain.tokens();
    Long thoughts = usage.get("thoughtTokens").integer();
    long output = thoughts == null ? 0 : Math.min(rest, thoughts);
    return plain.plus(new Usage(0, rest - output, output, null));
  }
}
