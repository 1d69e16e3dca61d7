package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.Span;
import dev.lok.template.shell.RenderedScript;
import dev.lok.template.shell.ShellCommand;
import dev.lok.template.shell.ShellPlaceholders;
import dev.lok.template.shell.ShellScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// A template for a shell script. Values stay text wherever their placeholders are.
public final class ShellTemplate {
  private final Template template;

  /// If the whole script is one placeholder, the author must mean its value to run as code.
  private final boolean isOnePlaceholder;

  private ShellTemplate(Template template) {
    this.template = template;
    List<Block> parts =
        template.blocks().stream()
            .filter(block -> !(block instanceof Block.Text(String text) && text.isBlank()))
            .toList();
    isOnePlaceholder = parts.size() == 1 && parts.getFirst() instanceof Block.Print;
  }

  /// Throws a `DiagnosticException` at the first syntax error.
  public static ShellTemplate parse(MappedText source) {
    return new ShellTemplate(Template.parse(source));
  }

  /// A script that is never searched for placeholders.
  public static ShellTemplate literal(String text) {
    return new ShellTemplate(Template.verbatim(text));
  }

  public String text() {
    return template.source().text();
  }

  /// Whether the script only starts a shell, which then runs its standard input as code.
  public boolean runsItsInput() {
    var command = new ShellCommand();
    Stream.of(text().strip().split("\\s+")).forEach(command::add);
    return command.runsItsInput();
  }

  public List<Reference> references() {
    return template.references();
  }

  /// Throws a `DiagnosticException` if a value is missing, or is not allowed in its position.
  public RenderedScript render(Scope scope) {
    var marked = new MarkedScript();
    template.render(
        scope,
        expr -> expr.endsWithFilter(Filters.SHELL_ESCAPE) ? expr.children().getFirst() : expr,
        marked);
    return marked.compile();
  }

  /// Warns about each place where a value will run as code.
  ///
  /// @throws DiagnosticException if a placeholder is in a position where no value is allowed
  public List<Diagnostic> warnings() {
    var marked = new MarkedScript();
    marked.sketch(template.blocks());
    var warnings = new ArrayList<Diagnostic>();
    if (text().startsWith("#!") && !text().matches("(?s)#!\\S*(/| +)sh\\s.*")) {
      warnings.add(
          Diagnostic.warning("scripts run in /bin/sh, so this line is only a comment")
              .at(template.source().span(0, 2))
              .help(
                  "remove it, or keep the script in a file and pass the values as its arguments"));
    }
    for (ExprNode pasted : marked.pasted) {
      warnings.add(
          Diagnostic.warning(
                  isOnePlaceholder
                      ? "this script is one placeholder, so its value runs as code"
                      : "`raw` pastes this value as code")
              .at(span(pasted))
              .help("use it only for text that you would type yourself"));
    }
    for (int index :
        marked.placeholders.isEmpty() ? Set.<Integer>of() : marked.scan().parsedAgain()) {
      warnings.add(
          Diagnostic.warning("this value goes to a command that reads it as code")
              .at(marked.placeholders.get(index).span())
              .help(
                  "pass it as an argument, as in sh -c 'echo \"$1\"' _ {{ value }}, or through `stdin`"));
    }
    return warnings;
  }

  private Span span(ExprNode expr) {
    return expr.range().in(template.source());
  }

  /// Collects the script's text, with a mark where each value goes.
  private final class MarkedScript implements Renderer.Sink {
    private final StringBuilder marked = new StringBuilder();
    private final List<ShellPlaceholders.Placeholder> placeholders = new ArrayList<>();
    private final List<ExprNode> pasted = new ArrayList<>();

    @Override
    public void text(String text) {
      if (text.indexOf(ShellScanner.VALUE_MARK) >= 0) {
        throw nul(template.source().span(0, 1));
      }
      marked.append(text);
    }

    @Override
    public void value(String text, ExprNode origin) {
      if (text.indexOf('\0') >= 0) {
        throw nul(span(origin));
      }
      if (isOnePlaceholder || origin.endsWithFilter(Filters.RAW)) {
        pasted.add(origin);
        marked.append(text);
      } else {
        placeholders.add(new ShellPlaceholders.Placeholder(text, () -> span(origin)));
        marked.append(ShellScanner.VALUE_MARK);
      }
    }

    /// Visits every branch once, with a dummy value that is allowed in any position.
    void sketch(List<Block> blocks) {
      for (Block block : blocks) {
        switch (block) {
          case Block.Text(String text) -> text(text);
          case Block.Print(ExprNode value) -> value("0", value);
          case Block.Assign _ -> {}
          case Block.If(List<Block.Branch> branches, List<Block> otherwise) -> {
            branches.forEach(branch -> sketch(branch.body()));
            sketch(otherwise);
          }
          case Block.For loop -> {
            sketch(loop.body());
            sketch(loop.otherwise());
          }
        }
      }
    }

    ShellPlaceholders scan() {
      var filled = new ShellPlaceholders(placeholders, false);
      var _ = ShellScanner.rewrite(marked.toString(), filled);
      return filled;
    }

    RenderedScript compile() {
      return RenderedScript.of(marked.toString(), new ShellPlaceholders(placeholders, false));
    }

    private static DiagnosticException nul(Span span) {
      return Diagnostic.error("this contains a NUL character, which a shell cannot handle")
          .at(span)
          .help("pass the value through `stdin`")
          .failure();
    }
  }
}
