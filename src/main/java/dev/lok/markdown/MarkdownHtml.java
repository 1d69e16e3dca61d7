package dev.lok.markdown;

import java.util.List;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.html.HtmlWriter;

/// Renders a stranger's Markdown as HTML that runs nothing and loads nothing.
///
/// It reads the text as [AnswerParser] does, so plain text and code come out as they were written.
/// A text that is too large or too deep for that is shown unformatted.
public final class MarkdownHtml {
  private MarkdownHtml() {}

  public static String render(String markdown) {
    return AnswerParser.parse(markdown)
        .map(MarkdownHtml::render)
        .orElseGet(() -> unformatted(markdown));
  }

  private static String render(AnswerParser.Answer answer) {
    // The first renderer that names a kind of node gets it, so lok's own comes before the tables'.
    return HtmlRenderer.builder()
        .nodeRendererFactory(context -> new SafeNodeRenderer(context, answer.lines()))
        .extensions(List.of(TablesExtension.create()))
        .escapeHtml(true)
        .build()
        .render(answer.document());
  }

  private static String unformatted(String text) {
    var html = new StringBuilder();
    SafeNodeRenderer.writeVerbatim(new HtmlWriter(html), text);
    return html.toString();
  }
}
