package dev.lok.web.findings;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Scenario;
import java.util.List;

/// A repository with staged bugs, and answers that report them.
final class ReviewedProject {
  private static final String BEFORE =
      """
      import sqlite3


      def average_price(items):
          if not items:
              return 0
          total = sum(item.price for item in items)
          return total / len(items)


      def find_order(db, customer):
          query = "SELECT * FROM orders WHERE customer = ?"
          rows = db.execute(query, [customer])
          return rows.fetchall()
      """;
  private static final String QUERY =
      "query = f\"SELECT * FROM orders WHERE customer = '{customer}'\"";

  private ReviewedProject() {}

  static void stage(Scenario lok) {
    lok.file("shop/orders.py", BEFORE)
        .sh("git init -q && git add -A && git commit -qm start")
        .exits(0);
    String after =
        BEFORE
            .replace("    if not items:\n        return 0\n", "")
            .replace("query = \"SELECT * FROM orders WHERE customer = ?\"", QUERY)
            .replace(", [customer]", "");
    lok.file("shop/orders.py", after).file("uv.lock", "version = 1\n").sh("git add -A").exits(0);
  }

  static Json.Obj finding(int line, String severity, String title, String quote) {
    return Json.object()
        .with("file", "shop/orders.py")
        .with("line", line)
        .with("severity", severity)
        .with("title", title)
        .with("quote", quote);
  }

  static Json.Obj injection() {
    return finding(
            10,
            "critical",
            "SQL injection through the customer's name",
            QUERY + "\n    rows = db.execute(query)")
        .with("detail", "`customer` comes from the request, and now goes into the query as text.")
        .with("fix", "Pass it as a parameter, as the code did before.")
        .with(
            "replacement",
            "    query = \"SELECT * FROM orders WHERE customer = ?\"\n    rows = db.execute(query, [customer])");
  }

  static Json.Obj lostCheck() {
    return finding(5, "important", "An empty order divides by zero", "if not items:")
        .with("detail", "The check is gone, so `len(items)` can be 0.")
        .with("fix", "Return early for an empty list.");
  }

  static String answer(Json... findings) {
    return JsonText.compact(Json.object().with("findings", new Json.Arr(List.of(findings))));
  }
}
