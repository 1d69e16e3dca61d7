package dev.lok.backend.cli;

import dev.lok.backend.call.AgentOptions;
import dev.lok.backend.call.Credentials;
import dev.lok.backend.call.NativeSchemas;
import dev.lok.backend.call.Request;
import dev.lok.config.BackendSettings;
import dev.lok.config.Preset;
import dev.lok.config.trust.CliFiles;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TempFiles;
import dev.lok.git.Git;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.process.ProcessSpec;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Builds the command line, variables and files of one call to a program.
public final class CliCommandBuilder {
  private static final Json PROMPT_TEXTS = TomlText.data("backend/prompts.toml");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([\\w.]+)}");
  private static final Pattern MENTION = Pattern.compile("@(?=\\S)");

  /// The longest schema that is passed as an argument. Linux allows one argument 128 KiB.
  private static final int MOST_SCHEMA_CHARS = 30_000;

  private final BackendSettings settings;
  private final BackendSettings.Program program;
  private final Preset preset;
  private final CallSetup setup;
  private final Environment environment;
  private final Environment inFolder;
  private final boolean isInWorkspace;
  private final TempFiles tempFiles;
  private final Map<String, String> placeholders = new HashMap<>();

  public CliCommandBuilder(
      BackendSettings settings,
      BackendSettings.Program program,
      Environment environment,
      TempFiles tempFiles,
      AgentOptions agent) {
    this.settings = settings;
    this.program = program;
    this.preset = settings.preset();
    this.environment = environment;
    this.tempFiles = tempFiles;
    setup = new CallSetup(preset, program.arguments(), agent);
    isInWorkspace = agent.workplace() != null;
    inFolder =
        agent.workplace() == null ? environment : environment.in(agent.workplace().directory());
    placeholders.put("dir", inFolder.directory().toString());
    placeholders.put("dir_as_json", JsonText.compact(Json.of(inFolder.directory().toString())));
    if (agent.effort() != null) {
      placeholders.put("effort", MessageText.keyword(agent.effort()));
    }
    String session = Sessions.toResume(agent);
    if (session != null) {
      placeholders.put("session", session);
    }
    setup
        .files()
        .forEach(
            (name, text) ->
                placeholders.put(name, tempFiles.write("-" + name, fill(text)).toString()));
  }

  public ProcessSpec buildCall(Request request, Duration timeout) {
    var words = new ArrayList<>(program.arguments().launcher());
    setup.presetWords().forEach(word -> words.add(fill(word)));
    words.addAll(setup.userWords());
    if (request.model() != null && !preset.needsCommand()) {
      // Joined to its flag, a name that starts with a dash cannot become a flag itself.
      words.addAll(
          request.model().startsWith("-")
              ? List.of("--model=" + request.model())
              : List.of("--model", request.model()));
    }
    if (request.schema() != null) {
      words.addAll(schemaFlags(request.schema()));
    }
    String prompt = request.prompt();
    if (request.system() != null && !preset.systemFileFlag().isEmpty()) {
      words.addAll(
          List.of(preset.systemFileFlag(), tempFiles.write(".txt", request.system()).toString()));
    } else if (request.system() != null) {
      prompt =
          String.join(
              "\n",
              promptText("instructions"),
              request.system(),
              "",
              promptText("message"),
              prompt);
    }
    prompt = asPlainText(prompt);
    setup.lastWords().forEach(word -> words.add(fill(word)));
    if (program.promptVia() == BackendSettings.PromptVia.STDIN) {
      return command(words, asInput(prompt), timeout);
    }
    if (!program.promptFlag().isEmpty()
        && (words.isEmpty() || !words.getLast().equals(program.promptFlag()))) {
      words.add(program.promptFlag());
    }
    // A leading space keeps the prompt from being read as a flag. Not every program knows `--`.
    words.add(prompt.startsWith("-") ? " " + prompt : prompt);
    return command(words, "", timeout);
  }

  ProcessSpec buildStatusCheck(Duration timeout) {
    return command(
        Stream.concat(program.arguments().launcher().stream(), preset.status().stream()).toList(),
        "",
        timeout);
  }

  List<String> replacedUserFlags() {
    return setup.replacedUserFlags();
  }

  /// Reads what the program wrote to one of the preset's files.
  String readFile(String name) {
    try {
      return Files.readString(Path.of(placeholders.getOrDefault(name, "")));
    } catch (IOException e) {
      return "";
    }
  }

  private List<String> schemaFlags(Json schema) {
    String text = JsonText.compact(schema);
    if (!preset.schemaFlag().isEmpty()
        && NativeSchemas.isObject(schema)
        && text.length() < MOST_SCHEMA_CHARS) {
      return List.of(preset.schemaFlag(), text);
    }
    if (!preset.strictSchemaFileFlag().isEmpty() && NativeSchemas.isStrict(schema)) {
      return List.of(preset.strictSchemaFileFlag(), tempFiles.write(".json", text).toString());
    }
    return List.of();
  }

  /// Escapes a prompt so that it stays text. Some CLIs attach the file after an `@`, and run a
  /// prompt that starts with `/` or `!`.
  private String asPlainText(String prompt) {
    String plain = prompt;
    if (preset.attachesMentions() && MENTION.matcher(plain).find()) {
      plain = MENTION.matcher(plain).replaceAll("\\\\@") + "\n\n" + promptText("escaped_at_signs");
    }
    String start = plain.stripLeading();
    return preset.runsSlashCommands() && (start.startsWith("/") || start.startsWith("!"))
        ? promptText("message") + "\n" + plain
        : plain;
  }

  private String asInput(String prompt) {
    return preset.promptJson().isEmpty()
        ? prompt
        : preset.promptJson().replace("{prompt_as_json}", JsonText.compact(Json.of(prompt))) + "\n";
  }

  private ProcessSpec command(List<String> words, String stdin, Duration timeout) {
    var variables = new HashMap<>(inFolder.variables());
    if (isInWorkspace) {
      Git.OF_OUTER_REPOSITORY.forEach(variables::remove);
    }
    setup.env().forEach((name, value) -> variables.put(name, fill(value)));
    if (!preset.meteredVariables().isEmpty()) {
      Credentials.key(settings, environment)
          .ifPresent(key -> variables.put(preset.meteredVariables().getFirst(), key));
    }
    program
        .env()
        .forEach(
            (name, value) ->
                variables.compute(
                    name,
                    (_, _) -> value.isEmpty() ? null : Credentials.expand(value, environment)));
    // A `.env` sets only variables that are not set yet, and an empty one counts as set.
    new CliFiles(preset, inFolder)
        .variablesToBlank()
        .forEach(name -> variables.putIfAbsent(name, ""));
    variables.put(RecursionGuard.VARIABLE, Integer.toString(RecursionGuard.depth(environment) + 1));
    Path executable =
        environment
            .findProgram(program.command())
            .orElseGet(() -> environment.resolve(program.command()));
    return new ProcessSpec(executable, words, inFolder.directory(), variables, stdin, timeout);
  }

  private String fill(String text) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(placeholders.getOrDefault(name.group(1), name.group())));
  }

  private static String promptText(String key) {
    return PROMPT_TEXTS.get(key).string();
  }
}
