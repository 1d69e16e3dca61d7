package dev.lok.workflow;

import static dev.lok.toml.ValueType.DURATION;
import static dev.lok.toml.ValueType.FLAG;
import static dev.lok.toml.ValueType.STRING;
import static dev.lok.toml.ValueType.TABLE;
import static dev.lok.toml.ValueType.TEXT;
import static dev.lok.toml.ValueType.TEXTS;
import static dev.lok.toml.ValueType.choice;
import static dev.lok.toml.ValueType.count;
import static dev.lok.toml.ValueType.oneOf;
import static dev.lok.workflow.StepValueTypes.CONDITION;
import static dev.lok.workflow.StepValueTypes.COUNT_OR_TEMPLATE;
import static dev.lok.workflow.StepValueTypes.JSON_SCHEMA;
import static dev.lok.workflow.StepValueTypes.LIST_OR_EXPRESSION;
import static dev.lok.workflow.StepValueTypes.SCRIPT;
import static dev.lok.workflow.StepValueTypes.SCRIPT_OR_FLAG;
import static dev.lok.workflow.StepValueTypes.TEMPLATE;
import static dev.lok.workflow.StepValueTypes.TEMPLATES;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.Effort;
import dev.lok.consensus.Consensus;
import dev.lok.json.Json;
import dev.lok.template.Template;
import dev.lok.toml.Key;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import dev.lok.toml.ValueType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A key of a `[[steps]]` table. Each key is declared once, as a constant here. The errors for
/// unknown keys, `docs/schemas/workflow.json` and `docs/reference/workflow-keys.md` come from
/// these.
///
/// @param stepTypes the types of step that may have the key
record StepKey<T>(
    List<String> names,
    Set<StepType> stepTypes,
    ValueType<T> valueType,
    @Nullable T defaultValue,
    String description)
    implements Key<T> {

  /// `define` adds each constant to this list, so the list must be declared before them.
  private static final List<StepKey<?>> ALL = new ArrayList<>();

  private static final Map<String, StepKey<?>> BY_NAME = new HashMap<>();

  private static final Set<StepType> ANY_STEP = Set.of(StepType.values());

  // Keys of any step.

  static final StepKey<String> NAME =
      define(
          "name",
          ANY_STEP,
          STRING,
          "The name by which other steps refer to this one, required and unique in the "
              + "workflow.");

  static final StepKey<StepType> TYPE =
      define(
          "type",
          ANY_STEP,
          choice(StepType.class),
          "What the step does, needed only where its other keys do not imply that.");

  static final StepKey<List<Node.Text>> DEPENDS_ON =
      define(
          "depends_on",
          ANY_STEP,
          TEXTS,
          "Steps to wait for, besides those that this step mentions as `steps.NAME`.");

  static final StepKey<Node> IF =
      define(
          List.of("if", "when"),
          ANY_STEP,
          CONDITION,
          null,
          "The step is skipped if this is false.");

  static final StepKey<Node> FOR_EACH =
      define(
          "for_each",
          ANY_STEP,
          LIST_OR_EXPRESSION,
          "Runs the step once for each item, which it sees as `item`, with `index` counting "
              + "from 0.");

  static final StepKey<Integer> CONCURRENCY =
      define(
          "concurrency",
          ANY_STEP,
          count(0),
          "How many `for_each` items run at once, where 0 means all. By default a query that "
              + "applies no edits runs all at once, and other steps run one at a time.");

  static final StepKey<Node> UNTIL =
      define("until", ANY_STEP, CONDITION, "Repeats the step until this is true.");

  static final StepKey<Integer> MAX_ITERATIONS =
      define(
          "max_iterations",
          ANY_STEP,
          count(1),
          5,
          "How many times `until` may run the step before the step fails.");

  static final StepKey<Duration> TIMEOUT =
      define(
          "timeout",
          ANY_STEP,
          DURATION,
          "The time limit for each attempt, not counting time in a queue. By default it is the "
              + "workflow's `timeout`, then the backend's, and for a script `defaults.timeout`.");

  static final StepKey<Integer> RETRIES =
      define(
          "retries",
          ANY_STEP,
          count(0),
          0,
          "How often to try again after a failure, except after a wrong API key or a spent "
              + "quota.");

  static final StepKey<Duration> RETRY_DELAY =
      define(
          "retry_delay",
          ANY_STEP,
          DURATION,
          Duration.ofSeconds(1),
          "The wait before the first retry, which doubles for each later one.");

  static final StepKey<Boolean> CONTINUE_ON_ERROR =
      define(
          "continue_on_error",
          ANY_STEP,
          FLAG,
          "Whether the run goes on after this step fails. By default it is the workflow's "
              + "`continue_on_error`.");

  static final StepKey<Integer> MIN_DEPS_SUCCESS =
      define(
          "min_deps_success",
          ANY_STEP,
          count(0),
          "How many of the steps in `depends_on` must succeed, where a skipped step has not "
              + "succeeded.");

  static final StepKey<OutputSpec.Format> OUTPUT_FORMAT =
      define(
          "output_format",
          ANY_STEP,
          choice(OutputSpec.Format.class),
          "How the output is read as data. By default it is `text`, or `json` if the step has "
              + "`output_schema`.");

  static final StepKey<Json> OUTPUT_SCHEMA =
      define("output_schema", ANY_STEP, JSON_SCHEMA, "A JSON Schema that the output must fit.");

  // Keys of query steps, some shared with other types.

  static final StepKey<Template> PROMPT =
      define(
          "prompt",
          Set.of(StepType.QUERY, StepType.STORE, StepType.INPUT),
          TEMPLATE,
          "What a query asks the model, what an input step asks the user, or the text whose "
              + "JSON a store step saves.");

  static final StepKey<List<Node.Text>> BACKEND =
      define(
          List.of("backend", "backends"),
          Set.of(StepType.QUERY),
          TEXTS,
          null,
          "The backends to ask, as a list or with commas between. A template may choose them, "
              + "but only among the default backends.");

  static final StepKey<Node.Text> ROLE =
      define(
          "role",
          Set.of(StepType.QUERY),
          TEXT,
          "The role whose backends are asked, in place of `backend`.");

  static final StepKey<Boolean> PARALLEL =
      define(
          "parallel",
          Set.of(StepType.QUERY),
          FLAG,
          "Whether several backends are asked at the same time. By default it is "
              + "`defaults.parallel` in the config.");

  static final StepKey<Integer> MIN_SUCCESS =
      define(
          "min_success",
          Set.of(StepType.QUERY),
          count(1),
          "How many backends must answer for the step to succeed. By default it is the role's "
              + "`min_success`, or else 1.");

  static final StepKey<Consensus> CONSENSUS =
      define(
          "consensus",
          Set.of(StepType.QUERY),
          choice(Consensus.class),
          "How several answers become one output. By default it is `synthesis` if the step "
              + "lists backends, and `all` for a role or the default backends.");

  static final StepKey<String> MODEL =
      define(
          "model",
          Set.of(StepType.QUERY),
          STRING,
          "The model to use in place of the backend's own.");

  static final StepKey<Template> SYSTEM =
      define("system", Set.of(StepType.QUERY), TEMPLATE, "The system prompt.");

  static final StepKey<List<Node.Text>> SKILLS =
      define(
          "skills",
          Set.of(StepType.QUERY),
          TEXTS,
          "The skills whose instructions are added to the prompt: names or sources.");

  static final StepKey<Boolean> CACHE =
      define(
          "cache",
          Set.of(StepType.QUERY),
          FLAG,
          false,
          "Whether a cached answer to the same question may be used.");

  static final StepKey<Boolean> APPLY_EDITS =
      define(
          "apply_edits",
          Set.of(StepType.QUERY),
          FLAG,
          false,
          "Whether lok applies the edits in the answer to the project's files.");

  static final StepKey<Access> ACCESS =
      define(
          "access",
          Set.of(StepType.QUERY),
          choice(Access.class),
          Access.READ,
          "With `edit` the agent changes files in a workspace of its own, and with `run` it "
              + "also runs commands there. Its changes become the step's edits.");

  static final StepKey<List<Node.Text>> PROTECT =
      define(
          "protect",
          Set.of(StepType.QUERY),
          TEXTS,
          "Patterns of files whose changes are taken back before `verify` runs, and never "
              + "applied.");

  static final StepKey<Boolean> ALLOW_NO_CHANGES =
      define(
          "allow_no_changes",
          Set.of(StepType.QUERY),
          FLAG,
          false,
          "Whether an agent that works in a workspace may succeed without changing a file.");

  static final StepKey<Template> REPLAY_COMMIT =
      define(
          "replay_commit",
          Set.of(StepType.QUERY),
          TEMPLATE,
          "A commit whose work each agent does again, from the files of its parent. The commit's "
              + "tests are added only for `verify`. No attempt is applied, and one that fails "
              + "does not fail the step.");

  static final StepKey<List<Node.Text>> AREA =
      define(
          "area",
          Set.of(StepType.QUERY),
          TEXTS,
          "The paths that the step is about. An edit outside them fails the step.");

  static final StepKey<List<Node.Text>> DIRECTIONS =
      define(
          "directions",
          Set.of(StepType.QUERY),
          TEXTS,
          "The directions that are added to the prompt. Each says what good work means.");

  static final StepKey<Node.Text> SESSION =
      define(
          "session",
          Set.of(StepType.QUERY),
          TEXT,
          "The step whose conversation this one continues. If this step names no backend, it "
              + "asks those of that step.");

  static final StepKey<Effort> EFFORT =
      define(
          "effort",
          Set.of(StepType.QUERY),
          choice(Effort.class),
          "How hard the model should think.");

  static final StepKey<Duration> IDLE_TIMEOUT =
      define(
          "idle_timeout",
          Set.of(StepType.QUERY),
          DURATION,
          "How long a call may be silent before it fails. By default it is 10 minutes for a "
              + "step with `access` edit or run, and otherwise there is no limit.");

  static final StepKey<Node> VERIFY =
      define(
          "verify",
          Set.of(StepType.QUERY, StepType.APPLY),
          SCRIPT_OR_FLAG,
          "The check that applied edits must pass: a script, a language's name for its usual "
              + "test command, or `true` or `\"auto\"` for the project's own check.");

  static final StepKey<Integer> FIX_RETRIES =
      define(
          "fix_retries",
          Set.of(StepType.QUERY),
          count(0),
          0,
          "How often the model is asked again when its edits do not apply or do not pass "
              + "`verify`.");

  static final StepKey<Template> MAX_TOKENS =
      define(
          "max_tokens",
          Set.of(StepType.QUERY),
          COUNT_OR_TEMPLATE,
          "The most tokens that an HTTP backend may answer with.");

  static final StepKey<Node> REFUTE =
      define(
          "refute",
          Set.of(StepType.QUERY),
          CONDITION,
          "Whether another backend tries to disprove each finding, with `consensus = "
              + "\"findings\"`.");

  static final StepKey<Node.Text> SANDBOX =
      define(
          "sandbox",
          Set.of(StepType.QUERY),
          oneOf(List.of("read-only", "workspace-write", "danger-full-access")),
          "The sandbox that the step expects. Only `access` lets an agent write, so the other "
              + "two values are an error, or a warning if the step makes edits.");

  // Keys of shell steps.

  static final StepKey<Node.Text> SHELL =
      define(
          "shell",
          Set.of(StepType.SHELL),
          SCRIPT,
          "A script whose output is its stdout followed by its stderr, or stdout alone if the "
              + "step has `validate`.");

  static final StepKey<Node.Text> RUN =
      define("run", Set.of(StepType.SHELL), SCRIPT, "A script whose output is its trimmed stdout.");

  static final StepKey<Template> STDIN =
      define("stdin", Set.of(StepType.SHELL), TEMPLATE, "The script's standard input.");

  static final StepKey<Node.Text> ROLLBACK =
      define(
          "rollback",
          Set.of(StepType.SHELL),
          SCRIPT,
          "A script that takes back what the step did. It runs if the run fails or is stopped "
              + "after the step has started.");

  static final StepKey<TableReader> ENV =
      define("env", Set.of(StepType.SHELL), TEMPLATES, "Environment variables for the script.");

  static final StepKey<Template> SCRATCH =
      define(
          "scratch",
          Set.of(StepType.QUERY, StepType.SHELL),
          TEMPLATE,
          "A JSON object of paths and their text, or a list of such objects. The agent or script "
              + "starts in a temporary folder with only these files, and a script runs in the sandbox. A file may also be "
              + "an object with `base64` and `executable`.");

  static final StepKey<TableReader> VALIDATE =
      define(
          "validate",
          Set.of(StepType.QUERY, StepType.SHELL),
          TABLE,
          "The checks that the output must pass for the step to succeed.");

  // Keys of apply, input and workflow steps.

  static final StepKey<Node.Text> SOURCE =
      define(
          "source",
          Set.of(StepType.APPLY, StepType.POST),
          TEXT,
          "The step whose edits an apply step applies, or whose findings a post step posts with"
              + " `to = \"issues\"` or `\"review\"`.");

  static final StepKey<Integer> VERIFY_RETRIES =
      define(
          "verify_retries",
          Set.of(StepType.APPLY),
          count(0),
          0,
          "How often the model is asked again when the edits do not apply or do not pass "
              + "`verify`.");

  static final StepKey<Template> VERIFY_RETRY_PROMPT =
      define(
          "verify_retry_prompt",
          Set.of(StepType.APPLY),
          TEMPLATE,
          "The prompt for such a retry, in place of lok's own. It sees what went wrong as "
              + "`error`.");

  static final StepKey<Boolean> ROLLBACK_ON_FAILURE =
      define(
          "rollback_on_failure",
          Set.of(StepType.APPLY),
          FLAG,
          true,
          "Whether the files are restored after the last attempt fails.");

  static final StepKey<List<Node.Text>> OPTIONS =
      define(
          "options",
          Set.of(StepType.INPUT),
          TEXTS,
          "The answers that the user may give. Without it, any text is accepted.");

  static final StepKey<Node.Text> WORKFLOW =
      define(
          "workflow",
          Set.of(StepType.WORKFLOW),
          TEXT,
          "The name or path of the workflow to run, whose result becomes the step's output.");

  static final StepKey<TableReader> ARGS =
      define("args", Set.of(StepType.WORKFLOW), TEMPLATES, "The arguments for that workflow.");

  // Keys of gather and post steps.

  static final StepKey<Template> FROM =
      define(
          "from",
          Set.of(StepType.GATHER),
          TEMPLATE,
          "What to collect: `staged`, `uncommitted`, `working_tree`, `range`, `files`, `overview`, `pr`, "
              + "`issue`, `checks`, `suggestion` or `review_case`.");

  static final StepKey<ForgeStepReader.Target> TO =
      define(
          "to",
          Set.of(StepType.POST),
          choice(ForgeStepReader.Target.class),
          "Where to post: a comment on a pull request or an issue, new issues for findings, or a"
              + " review with findings at their lines.");

  static final StepKey<Template> OF =
      define(
          "of",
          Set.of(StepType.GATHER, StepType.POST),
          TEMPLATE,
          "The commit range, path, pull request or issue that the step reads or comments on.");

  static final StepKey<Template> PATHS =
      define(
          "paths",
          Set.of(StepType.GATHER),
          TEMPLATE,
          "Git pathspecs, one to a line, that limit a `staged`, `uncommitted`, `working_tree` or"
              + " `range` diff.");

  static final StepKey<Template> INCLUDE =
      define(
          "include",
          Set.of(StepType.GATHER),
          TEMPLATE,
          "Globs, one to a line. Only the files that match are gathered from a diff, a pull request or `files`.");

  static final StepKey<Template> EXCLUDE =
      define(
          "exclude",
          Set.of(StepType.GATHER),
          TEMPLATE,
          "Globs, one to a line, for the files to leave out of a diff, a pull request or `files`.");

  static final StepKey<Template> SINCE =
      define(
          "since",
          Set.of(StepType.GATHER),
          TEMPLATE,
          "An earlier head of the pull request. Only what is new since that commit is gathered.");

  static final StepKey<Boolean> RULES =
      define(
          "rules",
          Set.of(StepType.GATHER),
          FLAG,
          false,
          "Whether each part gets the project's review rules, in its field `rules`.");

  static final StepKey<Template> ABOUT =
      define(
          "about",
          Set.of(StepType.GATHER, StepType.POST),
          TEMPLATE,
          "The topic of an `overview`, the task for a `suggestion`, or whatever limits the files of"
              + " an inline review.");

  static final StepKey<Template> HEAD =
      define(
          "head",
          Set.of(StepType.POST),
          TEMPLATE,
          "The commit that was reviewed, with `to = \"review\"`.");

  static final StepKey<Node> FULL =
      define(
          "full",
          Set.of(StepType.POST),
          CONDITION,
          "Whether an earlier finding is gone if this review does not repeat it, with `to ="
              + " \"review\"`.");

  static final StepKey<Template> BODY =
      define("body", Set.of(StepType.POST), TEMPLATE, "The text of the comment.");

  static final StepKey<Template> FORGE =
      define(
          "forge",
          Set.of(StepType.GATHER, StepType.POST),
          TEMPLATE,
          "The service that hosts the repository: `github`, `gitlab` or `auto`.");

  /// Every step key, in the order of declaration.
  static List<StepKey<?>> all() {
    return List.copyOf(ALL);
  }

  /// The key that has this name or alias.
  static Optional<StepKey<?>> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  boolean fitsAnyStep() {
    return stepTypes.equals(ANY_STEP);
  }

  private static <T> StepKey<T> define(
      String name, Set<StepType> stepTypes, ValueType<T> valueType, String description) {
    return define(List.of(name), stepTypes, valueType, null, description);
  }

  private static <T> StepKey<T> define(
      String name,
      Set<StepType> stepTypes,
      ValueType<T> valueType,
      T defaultValue,
      String description) {
    return define(List.of(name), stepTypes, valueType, defaultValue, description);
  }

  private static <T> StepKey<T> define(
      List<String> names,
      Set<StepType> stepTypes,
      ValueType<T> valueType,
      @Nullable T defaultValue,
      String description) {
    var key = new StepKey<T>(names, stepTypes, valueType, defaultValue, description);
    ALL.add(key);
    key.names.forEach(name -> BY_NAME.putIfAbsent(name, key));
    return key;
  }
}
