package dev.lok.backend.acp;

import com.agentclientprotocol.sdk.spec.AcpSchema;
import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One session of an agent, and the settings that it offers.
final class AgentSession {
  /// The older way to choose a model, and the only one that gemini has.
  private static final String SET_MODEL = "session/set_model";

  /// gemini is still replaying a session's turns when it says that the session is loaded.
  private static final Duration END_OF_REPLAY = Duration.ofMillis(300);

  private final AgentConnection agent;
  private final String id;
  private final boolean canGoOn;
  private final Json models;
  private Json options;

  private AgentSession(AgentConnection agent, String id, boolean canGoOn, Json opened) {
    this.agent = agent;
    this.id = id;
    this.canGoOn = canGoOn;
    models = opened.get("models");
    options = opened.get("configOptions");
  }

  /// Agrees on the protocol's version, and opens a session in `directory`.
  ///
  /// @param earlier the session to go on with, or null for a new one
  static AgentSession open(AgentConnection agent, Path directory, @Nullable String earlier)
      throws AcpFailure, InterruptedException {
    Json abilities = initialize(agent).get("agentCapabilities");
    boolean resumes = !abilities.get("sessionCapabilities").get("resume").isNull();
    boolean loads = abilities.get("loadSession").isTrue();
    Json.Obj place =
        Json.object().with("cwd", directory.toString()).with("mcpServers", Json.strings(List.of()));
    if (earlier == null) {
      Json opened = agent.request(AcpSchema.METHOD_SESSION_NEW, place);
      String id = opened.get("sessionId").string();
      if (id.isEmpty()) {
        throw new AcpFailure(
            CallFailure.fatal("the agent gave its session no id", "update the agent"));
      }
      return new AgentSession(agent, id, resumes || loads, opened);
    }
    Json.Obj stored = place.with("sessionId", earlier);
    // qwen announces that it can resume, and rejects the request.
    Optional<Json> opened =
        resumes ? attempt(agent, AcpSchema.METHOD_SESSION_RESUME, stored) : Optional.empty();
    if (opened.isEmpty() && loads) {
      opened = attempt(agent, AcpSchema.METHOD_SESSION_LOAD, stored);
      agent.awaitQuiet(END_OF_REPLAY);
      // Given an id that it does not know, qwen starts an empty session.
      opened = opened.filter(_ -> agent.hasReplayedTurns());
    }
    if (opened.isEmpty()) {
      throw new AcpFailure(CallFailure.unknownSession("the agent cannot load the session"));
    }
    return new AgentSession(agent, earlier, true, opened.get());
  }

  /// Returns empty if the agent rejects the request.
  private static Optional<Json> attempt(AgentConnection agent, String method, Json parameters)
      throws AcpFailure, InterruptedException {
    try {
      return Optional.of(agent.request(method, parameters));
    } catch (AcpFailure e) {
      if (e.isRejection()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static Json initialize(AgentConnection agent) throws AcpFailure, InterruptedException {
    int ours = AcpSchema.LATEST_PROTOCOL_VERSION;
    // lok offers neither files nor terminals. The agent's own tools run inside the sandbox.
    Json answer =
        agent.request(
            AcpSchema.METHOD_INITIALIZE,
            Json.object().with("protocolVersion", ours).with("clientCapabilities", Json.object()));
    Json theirs = answer.get("protocolVersion");
    if (!Long.valueOf(ours).equals(theirs.integer())) {
      String version = theirs.isNull() ? "an unnamed version" : "version " + theirs.display();
      throw new AcpFailure(
          CallFailure.fatal(
              "the agent speaks " + version + " of ACP, and lok speaks version " + ours,
              "update the older of the two, or use the agent without `kind = \"acp\"`"));
    }
    return answer;
  }

  String id() {
    return id;
  }

  /// Whether a later call can go on with this session.
  boolean canGoOn() {
    return canGoOn;
  }

  /// Returns false if the agent offers no choice of model, and fails if it lacks this one.
  boolean chooseModel(String model) throws AcpFailure, InterruptedException {
    Optional<Json> option = option("model");
    if (option.isPresent()) {
      if (!select(option.get(), model)) {
        List<String> offered =
            choices(option.get()).map(choice -> choice.get("value").string()).toList();
        throw new AcpFailure(
            CallFailure.fatal(
                "the agent has no model `" + model + "`",
                "it offers " + MessageText.glimpse(String.join(", ", offered), 600)));
      }
      return true;
    }
    if (models.isNull()) {
      return false;
    }
    // This list is not complete, so the agent is left to judge a name that it lacks.
    String modelId = find(models.get("availableModels").items(), "modelId", model).orElse(model);
    var _ = agent.request(SET_MODEL, Json.object().with("sessionId", id).with("modelId", modelId));
    return true;
  }

  /// Returns false if the agent does not offer this level of effort.
  boolean chooseEffort(String level) throws AcpFailure, InterruptedException {
    Optional<Json> option = option("thought_level");
    return option.isPresent() && select(option.get(), level);
  }

  private Optional<Json> option(String category) {
    return options.items().stream()
        .filter(option -> option.get("category").string().equals(category))
        .findFirst();
  }

  private boolean select(Json option, String wanted) throws AcpFailure, InterruptedException {
    Optional<String> value = find(choices(option).toList(), "value", wanted);
    if (value.isPresent() && !value.get().equals(option.get("currentValue").string())) {
      Json answer =
          agent.request(
              AcpSchema.METHOD_SESSION_SET_CONFIG_OPTION,
              Json.object()
                  .with("sessionId", id)
                  .with("configId", option.get("id"))
                  .with("value", value.get()));
      // The levels of effort depend on the model.
      options = answer.get("configOptions").isNull() ? options : answer.get("configOptions");
    }
    return value.isPresent();
  }

  /// The values of an option, which may come in groups.
  private static Stream<Json> choices(Json option) {
    return option.get("options").items().stream()
        .flatMap(item -> item.get("options").isNull() ? Stream.of(item) : choices(item));
  }

  /// Finds a choice by its id, or else by the name that the agent shows, and returns the id.
  private static Optional<String> find(List<Json> choices, String idField, String wanted) {
    return Stream.of(idField, "name")
        .flatMap(
            field ->
                choices.stream()
                    .filter(choice -> choice.get(field).string().equalsIgnoreCase(wanted)))
        .map(choice -> choice.get(idField).string())
        .findFirst();
  }
}
