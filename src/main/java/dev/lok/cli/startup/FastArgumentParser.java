package dev.lok.cli.startup;

import static java.util.Objects.requireNonNull;

import dev.lok.cli.shared.GlobalFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.files.Resources;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Parses common command lines without picocli, which spends a quarter of a short run on reading
/// annotations.
///
/// This parser knows only complete flags and plain arguments, from the [FastParserTable] that the
/// build stores. It leaves every other line, including every mistake, to picocli.
/// `FastArgumentParserTest` checks that the two parsers agree. Do not extend this class.
public final class FastArgumentParser {
  private record Given(Json slot, List<String> values) {}

  private final List<String> path = new ArrayList<>();
  private final List<String> words = new ArrayList<>();

  /// Each flag or argument by the path of its field. A record as the key would cost a tenth of a
  /// short run, because the JVM builds its `hashCode` at first use.
  private final Map<String, Given> given = new LinkedHashMap<>();

  private Json table = stored();
  private final Json globals = table.get("options");

  private FastArgumentParser() {}

  /// Returns the command with its fields set, or nothing if picocli must parse the line. In that
  /// case `flags` is unchanged.
  public static Optional<Subcommand> read(List<String> arguments, GlobalFlags flags) {
    var line = new FastArgumentParser();
    try {
      return line.takesAll(arguments.iterator()) && line.placesWords()
          ? line.command(flags)
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the stored parser table is not that of this build", e);
    }
  }

  private boolean takesAll(Iterator<String> rest) {
    while (rest.hasNext() && !table.isNull()) {
      String word = rest.next();
      if (word.equals("--")) {
        rest.forEachRemaining(words::add);
        return true;
      } else if (word.startsWith("-")) {
        if (!takesOption(word, rest)) {
          return false;
        }
      } else if (isCommand(word)) {
        if (!words.isEmpty() || !given.values().stream().allMatch(each -> isGlobal(each.slot()))) {
          return false;
        }
        path.add(word);
        table = stored();
      } else {
        words.add(word);
      }
    }
    return !table.isNull();
  }

  private boolean takesOption(String word, Iterator<String> rest) {
    String[] halves = word.split("=", 2);
    Json own = table.get("options").get(halves[0]);
    Json option = own.isNull() ? globals.get(halves[0]) : own;
    if (option.isNull()) {
      return false;
    }
    if (kind(option).equals("flag")) {
      add(option, "true");
      return halves.length == 1;
    }
    String value = halves.length == 2 ? halves[1] : rest.hasNext() ? rest.next() : "";
    add(option, value);
    // A word with a dash may be the next flag, after a value that was forgotten.
    return fits(value, kind(option)) && (halves.length == 2 || !value.startsWith("-"));
  }

  private boolean placesWords() {
    Iterator<String> rest = words.iterator();
    for (Json slot : table.get("words").items()) {
      if (!rest.hasNext() && slot.get("required").isTrue()) {
        return false;
      }
      for (boolean more = true; more && rest.hasNext(); more = kind(slot).equals("list")) {
        add(slot, rest.next());
      }
    }
    return !rest.hasNext();
  }

  private Optional<Subcommand> command(GlobalFlags flags) throws ReflectiveOperationException {
    Class<?> type = Class.forName(table.get("class").string());
    if (!Subcommand.class.isAssignableFrom(type)) {
      return Optional.empty();
    }
    var constructor = type.asSubclass(Subcommand.class).getDeclaredConstructor();
    // Most commands are private to their own packages.
    constructor.setAccessible(true);
    Subcommand command = constructor.newInstance();
    for (Given each : given.values()) {
      List<String> fields = each.slot().get("field").texts();
      Object owner = isGlobal(each.slot()) ? flags : command;
      for (String mixin : fields.subList(0, fields.size() - 1)) {
        owner = (Object) field(owner.getClass(), mixin).get(owner);
      }
      set(field(owner.getClass(), fields.getLast()), owner, kind(each.slot()), each.values());
    }
    return Optional.of(command);
  }

  private static void set(VarHandle field, Object owner, String kind, List<String> given) {
    switch (kind) {
      case "flag" -> field.set(owner, true);
      case "list" -> field.set(owner, given);
      case "Long" -> field.set(owner, Long.valueOf(given.getLast()));
      case "Integer", "int" -> field.set(owner, Integer.valueOf(given.getLast()));
      case "BigDecimal" -> field.set(owner, new BigDecimal(given.getLast()));
      default -> field.set(owner, given.getLast());
    }
  }

  /// Unlike a `Field`, a handle needs no class to be generated.
  private static VarHandle field(Class<?> type, String name) throws ReflectiveOperationException {
    for (Field field : type.getDeclaredFields()) {
      if (field.getName().equals(name)) {
        return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
            .unreflectVarHandle(field);
      }
    }
    return field(requireNonNull(type.getSuperclass(), name), name);
  }

  private static boolean fits(String value, String kind) {
    return switch (kind) {
      case "Long", "Integer", "int" -> value.matches("[1-9]\\d{0,8}|0");
      case "BigDecimal" -> value.matches("\\d+(\\.\\d+)?");
      default -> !value.isEmpty();
    };
  }

  private void add(Json slot, String value) {
    String field = (isGlobal(slot) ? "global " : "own ") + slot.get("field").texts();
    given.computeIfAbsent(field, _ -> new Given(slot, new ArrayList<>())).values().add(value);
  }

  private boolean isCommand(String word) {
    return table.get("commands").texts().contains(word);
  }

  private static boolean isGlobal(Json slot) {
    return slot.get("global").isTrue();
  }

  private static String kind(Json slot) {
    return slot.get("kind").string();
  }

  private Json stored() {
    return Resources.generated(FastParserTable.fileOf(path))
        .flatMap(JsonText::parse)
        .orElse(Json.NULL);
  }
}
