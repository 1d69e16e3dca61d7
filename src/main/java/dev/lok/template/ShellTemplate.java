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

/// A template for `sh`, in which values stay text wherever they stand.
public final class ShellTemplate {
  private final Template template;

  /// A script that is nothing but one placeholder can only mean to run it.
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

  /// Whether the script is a shell and no more, which then runs what comes on stdin.
  public boolean runsItsInput() {
    var command = new ShellCommand();
    Stream.of(text().strip().split("\\s+")).forEach(command::add);
    return command.runsItsInput();
  }

  public List<Reference> references() {
    return template.references();
  }

  /// Throws a `DiagnosticException` if a value is missing, or cannot stand where it does.
  public RenderedScript render(Scope scope) {
    var draft = new Draft();
    template.render(
        scope,
        expr -> expr.endsWithFilter(Filters.SHELL_ESCAPE) ? expr.children().getFirst() : expr,
        draft);
    return draft.compile();
  }

  /// The places where a value will be run as code after all.
  ///
  /// @throws DiagnosticException if a placeholder stands where no value can
  public List<Diagnostic> warnings() {
    var draft = new Draft();
    draft.sketch(template.blocks());
    var warnings = new ArrayList<Diagnostic>();
    if (text().matches("(?s)#!(?!\\S*(/| +)sh\\s).*")) {
      warnings.add(
          Diagnostic.warning("scripts run in /bin/sh, so this line is only a comment")
              .at(template.source().span(0, 2))
              .help(
                  "remove it, or keep the script in a file and pass the values as its arguments"));
    }
    for (ExprNode pasted : draft.pasted) {
      warnings.add(
          Diagnostic.warning(
                  isOnePlaceholder
                      ? "this script is one placeholder, so its value runs as code"
                      : "`raw` pastes this value as code")
              .at(span(pasted))
              .help("use it only for text that you would type yourself"));
    }
    for (int index : draft.holes.isEmpty() ? Set.<Integer>of() : draft.scan().parsedAgain()) {
      warnings.add(
          Diagnostic.warning("this value goes to a command that reads it as code")
              .at(draft.holes.get(index).span())
              .help(
                  "pass it as an argument, as in sh -c 'echo \"$1\"' _ {{ value }}, or through `stdin`"));
    }
    return warnings;
  }

  private Span span(ExprNode expr) {
    return expr.range().in(template.source());
  }

  /// The author's text, with a mark where each value goes.
  private final class Draft implements Renderer.Sink {
    private final StringBuilder marked = new StringBuilder();
    private final List<ShellPlaceholders.Hole> holes = new ArrayList<>();
    private final List<ExprNode> pasted = new ArrayList<>();

    @Override
    public void text(String text) {
      if (text.indexOf(ShellScanner.HOLE) >= 0) {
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
        holes.add(new ShellPlaceholders.Hole(text, () -> span(origin)));
        marked.append(ShellScanner.HOLE);
      }
    }

    /// Takes every branch once, with a value that fits anywhere.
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
      var filled = new ShellPlaceholders(holes, false);
      var _ = ShellScanner.rewrite(marked.toString(), filled);
      return filled;
    }

    RenderedScript compile() {
      return RenderedScript.of(marked.toString(), new ShellPlaceholders(holes, false));
    }

    private static DiagnosticException nul(Span span) {
      return Diagnostic.error("this holds a NUL character, which no shell can")
          .at(span)
          .help("pass the value through `stdin`")
          .failure();
    }
  }
}
