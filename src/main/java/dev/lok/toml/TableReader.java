package dev.lok.toml;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import dev.lok.diagnostic.TypoSuggester;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Reads a table's values by type. A value of the wrong type is reported, and counts as absent.
public final class TableReader {
  private final Node.Table table;
  private final Diagnostics problems;

  public TableReader(Node.Table table, Diagnostics problems) {
    this.table = table;
    this.problems = problems;
  }

  public Span span() {
    return table.span();
  }

  public Diagnostics problems() {
    return problems;
  }

  /// The key's value, or empty if it is left out or wrong. The key's default is not used.
  public <T> Optional<T> find(Key<T> key) {
    return key.valueType().reader().apply(this, nameOf(key));
  }

  /// The key's value, or else its default. Use [#find] for a key that has no default.
  public <T> T get(Key<T> key) {
    return find(key)
        .orElseGet(() -> requireNonNull(key.defaultValue(), key.name() + " has no default"));
  }

  /// The name or alias under which the key is written, or its name if it is left out.
  public String nameOf(Key<?> key) {
    for (String name : key.names()) {
      if (has(name)) {
        return name;
      }
    }
    return key.name();
  }

  public boolean has(Key<?> key) {
    return has(nameOf(key));
  }

  public boolean has(String key) {
    return table.entries().containsKey(key);
  }

  public Collection<Node.Entry> entries() {
    return table.entries().values();
  }

  public Span spanOf(Key<?> key) {
    return spanOf(nameOf(key));
  }

  /// The position of the key, or of the table if the key is left out.
  public Span spanOf(String key) {
    Node.Entry entry = table.entries().get(key);
    return entry == null ? table.span() : entry.keySpan();
  }

  /// Reports each key that is not one of `known`.
  public TableReader expect(Collection<String> known, Diagnostic.Severity severity) {
    for (Node.Entry entry : entries()) {
      if (!known.contains(entry.key())) {
        problems.add(
            Diagnostic.error("unknown key `" + entry.key() + "`")
                .as(severity)
                .at(entry.keySpan())
                .help(TypoSuggester.help(entry.key(), known)));
      }
    }
    return this;
  }

  public Optional<Node> node(Key<?> key) {
    return node(nameOf(key));
  }

  public Optional<Node> node(String key) {
    return table.get(key);
  }

  public Optional<Node.Text> text(String key) {
    return read(key, "text, in quotes", node -> node instanceof Node.Text text ? text : null);
  }

  public Optional<String> string(String key) {
    return text(key).map(Node.Text::text);
  }

  public Optional<Boolean> flag(String key) {
    return read(key, "true or false", node -> node instanceof Node.Flag flag ? flag.value() : null);
  }

  public Optional<Integer> count(String key, int least) {
    return read(
        key,
        "a whole number, " + least + " or more",
        node ->
            node instanceof Node.Numeral(BigDecimal value, _)
                    && value.stripTrailingZeros().scale() <= 0
                    && value.compareTo(BigDecimal.valueOf(least)) >= 0
                ? value.min(BigDecimal.valueOf(Integer.MAX_VALUE)).intValue()
                : null);
  }

  public Optional<BigDecimal> amount(String key) {
    return read(
        key,
        "a number, 0 or more",
        node ->
            node instanceof Node.Numeral(BigDecimal value, _) && value.signum() >= 0
                ? value
                : null);
  }

  /// A string such as `"90s"`, or a bare number of `unit`s.
  public Optional<Duration> duration(String key, ChronoUnit unit) {
    return read(
        key,
        "a duration such as \"500ms\", \"90s\", \"5m\" or \"2h\", or a number of "
            + (unit == ChronoUnit.MILLIS ? "milliseconds" : MessageText.keyword(unit)),
        node -> Durations.read(node, unit));
  }

  /// An array of strings. One string counts as an array of one.
  public Optional<List<Node.Text>> texts(String key) {
    return read(
        key,
        "a list of text, such as [\"a\", \"b\"]",
        node -> node instanceof Node.Text one ? List.of(one) : itemsOf(node, Node.Text.class));
  }

  public Optional<List<String>> strings(String key) {
    return texts(key).map(texts -> texts.stream().map(Node.Text::text).toList());
  }

  /// One of an enum's constants, written in lower case.
  public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
    if (!has(key)) {
      return Optional.empty();
    }
    var choices = new LinkedHashMap<String, E>();
    EnumSet.allOf(type).forEach(choice -> choices.put(MessageText.keyword(choice), choice));
    return oneOf(key, choices.keySet())
        .flatMap(word -> Optional.ofNullable(choices.get(word.text())));
  }

  /// One of the given words. Any other word is reported.
  Optional<Node.Text> oneOf(String key, Collection<String> words) {
    Optional<Node.Text> word = text(key);
    if (word.isPresent() && !words.contains(word.get().text())) {
      problems.add(
          Diagnostic.error("`" + key + "` cannot be `" + word.get().text() + "`")
              .at(word.get().span())
              .help(TypoSuggester.help(word.get().text(), words)));
      return Optional.empty();
    }
    return word;
  }

  /// The table under the key, or an empty one.
  public TableReader table(String key) {
    return new TableReader(
        read(
                key,
                "a table, under a [header] or in {braces}",
                node -> node instanceof Node.Table t ? t : null)
            .orElse(new Node.Table(Map.of(), table.span())),
        problems);
  }

  /// Converts each table `[key.NAME]`, and returns the results by name.
  public <T> Map<String, T> named(String key, BiFunction<String, TableReader, T> convert) {
    TableReader parent = table(key);
    var named = new LinkedHashMap<String, T>();
    for (Node.Entry entry : parent.entries()) {
      named.put(entry.key(), convert.apply(entry.key(), parent.table(entry.key())));
    }
    return Collections.unmodifiableMap(named);
  }

  /// The tables `[[key]]`.
  public List<TableReader> tables(String key) {
    return read(
            key,
            "a list of tables, each under [[" + key + "]]",
            node -> itemsOf(node, Node.Table.class))
        .orElse(List.of())
        .stream()
        .map(item -> new TableReader(item, problems))
        .toList();
  }

  /// Reads a value with `convert`. If that returns null, the error says that the key takes
  /// `wanted`.
  public <T> Optional<T> read(String key, String wanted, Function<Node, @Nullable T> convert) {
    Optional<Node> node = node(key);
    if (node.isEmpty()) {
      return Optional.empty();
    }
    T value = convert.apply(node.get());
    if (value == null) {
      problems.add(
          Diagnostic.error("`" + key + "` has a value of the wrong kind")
              .at(node.get().span())
              .help("it takes " + wanted));
    }
    return Optional.ofNullable(value);
  }

  private static <T extends Node> @Nullable List<T> itemsOf(Node node, Class<T> type) {
    return node instanceof Node.Array(List<Node> items, _)
            && items.stream().allMatch(type::isInstance)
        ? items.stream().map(type::cast).toList()
        : null;
  }
}
