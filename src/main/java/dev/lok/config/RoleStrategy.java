package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;

/// A role's `strategy`, which spells `execution`, `min_success` and a timeout as one value.
public record RoleStrategy(Role.Execution execution, int minSuccess, Optional<Duration> timeout) {
  private static final String KEY = "strategy";
  private static final String FORMS =
      "\"First\", { Fallback = {} } or { Parallel = { min_success = 2 } }";

  /// Reads a role's `strategy`. The result is empty if there is none, or if it is invalid.
  static Optional<RoleStrategy> read(
      TableReader role, Diagnostic.Severity unknownKeys, Diagnostics problems) {
    Optional<String> name =
        role.read(
            KEY,
            FORMS,
            node ->
                switch (node) {
                  case Node.Text text -> text.text();
                  case Node.Table table when table.entries().size() == 1 ->
                      table.entries().keySet().iterator().next();
                  default -> null;
                });
    if (name.isEmpty()) {
      return Optional.empty();
    }
    Node written = role.node(KEY).orElseThrow();
    TableReader options =
        written instanceof Node.Table
            ? role.table(KEY).table(name.get())
            : new TableReader(new Node.Table(new LinkedHashMap<>(), written.span()), problems);
    return switch (name.get()) {
      case "First", "Fallback" -> {
        options.expect(List.of("timeout_secs"), unknownKeys);
        yield Optional.of(new RoleStrategy(Role.Execution.FALLBACK, 1, timeout(options)));
      }
      case "Parallel" -> {
        options.expect(List.of("min_success", "timeout_secs"), unknownKeys);
        yield Optional.of(
            new RoleStrategy(
                Role.Execution.PARALLEL, minSuccess(role, options, problems), timeout(options)));
      }
      default -> {
        problems.add(
            Diagnostic.error("`strategy` cannot be `" + name.get() + "`")
                .at(written.span())
                .help("it takes " + FORMS));
        yield Optional.empty();
      }
    };
  }

  private static Optional<Duration> timeout(TableReader options) {
    return options.duration("timeout_secs", ChronoUnit.SECONDS);
  }

  private static int minSuccess(TableReader role, TableReader options, Diagnostics problems) {
    int least = options.count("min_success", 1).orElse(1);
    int listed =
        role.strings("backends").orElse(List.of()).stream()
            .mapToInt(names -> names.split(",", -1).length)
            .sum();
    if (!options.has("min_success")) {
      problems.add(
          Diagnostic.error("the strategy `Parallel` needs `min_success`")
              .at(options.span())
              .help("write strategy = { Parallel = { min_success = 1 } }"));
    } else if (listed > 0 && least > listed) {
      problems.add(
          Diagnostic.error(
                  "`min_success` is more than the "
                      + MessageText.count(listed, "backend")
                      + " of this role")
              .at(options.spanOf("min_success"))
              .help("lower it, or name more backends"));
    }
    return least;
  }

  /// Merges a later config file into an earlier one, key by key. A role's strategy is replaced
  /// whole.
  ///
  /// Merged by key, a `Parallel` in one file and a `Fallback` in the next would both remain.
  public static Node.Table overlay(Node.Table below, Node.Table top) {
    BinaryOperator<Node.Table> inRoles =
        (lower, upper) -> inEach("roles", lower, upper, RoleStrategy::withoutReplacedKeys);
    return inEach("teams", inRoles.apply(below, top), top, inRoles).overlay(top);
  }

  private static Node.Table withoutReplacedKeys(Node.Table role, Node.Table later) {
    var entries = new LinkedHashMap<>(role.entries());
    if (later.get(KEY).isPresent()) {
      List.of(KEY, "execution", "min_success").forEach(entries::remove);
    } else if (later.get("execution").isPresent()) {
      entries.remove(KEY);
    }
    return new Node.Table(entries, role.span());
  }

  /// Returns `below`, with `change` applied to each table `[key.NAME]` that `top` has too.
  private static Node.Table inEach(
      String key, Node.Table below, Node.Table top, BinaryOperator<Node.Table> change) {
    return inTable(
        key,
        below,
        top,
        (lower, upper) -> {
          Node.Table changed = lower;
          for (String name : upper.entries().keySet()) {
            changed = inTable(name, changed, upper, change);
          }
          return changed;
        });
  }

  private static Node.Table inTable(
      String key, Node.Table below, Node.Table top, BinaryOperator<Node.Table> change) {
    Node.Entry entry = below.entries().get(key);
    if (entry != null
        && entry.value() instanceof Node.Table lower
        && top.get(key).orElse(null) instanceof Node.Table upper) {
      var entries = new LinkedHashMap<>(below.entries());
      entries.put(key, new Node.Entry(key, entry.keySpan(), change.apply(lower, upper)));
      return new Node.Table(entries, below.span());
    }
    return below;
  }
}
