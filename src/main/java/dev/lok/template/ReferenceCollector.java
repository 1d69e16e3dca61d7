package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.template.Reference.Use;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// Lists the variables that a template reads, so that they can be checked before anything runs.
final class ReferenceCollector {
  private final MappedText source;
  private final List<Reference> found = new ArrayList<>();

  private ReferenceCollector(MappedText source) {
    this.source = source;
  }

  static List<Reference> in(MappedText source, List<Block> blocks) {
    var references = new ReferenceCollector(source);
    references.blocks(blocks, new HashSet<>(), List.of());
    return List.copyOf(references.found);
  }

  static List<Reference> in(MappedText source, ExprNode expr, Use use) {
    var references = new ReferenceCollector(source);
    references.expr(expr, use, Set.of(), List.of());
    return List.copyOf(references.found);
  }

  /// @param tested the references in the enclosing conditions, which are assumed to guard their
  ///   values
  private void blocks(List<Block> blocks, Set<String> locals, List<Reference> tested) {
    for (Block block : blocks) {
      switch (block) {
        case Block.Text _ -> {}
        case Block.Print(ExprNode value) -> expr(value, Use.REQUIRED, locals, tested);
        case Block.Assign(String name, ExprNode value) -> {
          expr(value, Use.REQUIRED, locals, tested);
          locals.add(name);
        }
        case Block.If(List<Block.Branch> branches, List<Block> otherwise) -> {
          List<Reference> inner = tested;
          for (Block.Branch branch : branches) {
            inner = test(branch.test(), locals, inner);
            blocks(branch.body(), locals, inner);
          }
          blocks(otherwise, locals, inner);
        }
        case Block.For loop -> {
          expr(loop.items(), Use.REQUIRED, locals, tested);
          var inner = new HashSet<>(locals);
          inner.addAll(loop.names());
          List<Reference> filtered =
              loop.filter() == null ? tested : test(loop.filter(), inner, tested);
          inner.add("loop");
          blocks(loop.body(), inner, filtered);
          blocks(loop.otherwise(), new HashSet<>(locals), tested);
        }
      }
    }
  }

  private List<Reference> test(ExprNode test, Set<String> locals, List<Reference> tested) {
    int before = found.size();
    expr(test, Use.TESTED, locals, tested);
    return Stream.concat(
            tested.stream(),
            found.subList(before, found.size()).stream()
                .filter(added -> tested.stream().noneMatch(added::sharesSubject)))
        .toList();
  }

  private void expr(ExprNode expr, Use use, Set<String> locals, List<Reference> tested) {
    List<String> path = path(expr);
    if (!path.isEmpty()) {
      if (!locals.contains(path.getFirst())) {
        var reference = new Reference(path, use, expr.range().in(source));
        found.add(new Reference(path, useUnder(tested, reference), reference.span()));
      }
      return;
    }
    switch (expr) {
      case ExprNode.Not not -> expr(not.operand(), Use.TESTED, locals, tested);
      case ExprNode.Logic logic ->
          expr(logic.right(), use, locals, test(logic.left(), locals, tested));
      case ExprNode.Choice choice -> {
        List<Reference> inner = test(choice.test(), locals, tested);
        expr(choice.then(), use, locals, inner);
        expr(choice.otherwise(), use, locals, inner);
      }
      case ExprNode.Apply test when isExistenceTest(test) -> {
        int before = found.size();
        expr(test.operands().getFirst(), Use.GUARDED, locals, tested);
        found
            .subList(before, found.size())
            .replaceAll(name -> new Reference(name.path(), name.use(), name.span(), true));
      }
      default -> {
        boolean guards = expr instanceof ExprNode.Apply apply && apply.operation().guards();
        boolean passesOn =
            use == Use.GUARDED
                && (expr instanceof ExprNode.Apply || expr instanceof ExprNode.Member);
        List<ExprNode> children = expr.children();
        for (int i = 0; i < children.size(); i++) {
          // The fallback of a `default` is needed only when the value is missing.
          expr(
              children.get(i),
              guards || (passesOn && i == 0) ? Use.GUARDED : Use.REQUIRED,
              locals,
              tested);
        }
      }
    }
  }

  private static boolean isExistenceTest(ExprNode.Apply apply) {
    return Set.of("defined", "undefined").contains(apply.operation().name())
        && !path(apply.operands().getFirst()).isEmpty();
  }

  private static Use useUnder(List<Reference> tested, Reference reference) {
    if (reference.use() == Use.GUARDED || tested.stream().anyMatch(reference::sharesSubject)) {
      return Use.GUARDED;
    }
    return tested.stream().allMatch(test -> test.root().equals("steps"))
        ? reference.use()
        : Use.CONDITIONAL;
  }

  /// Returns the names in a path such as `a.b['c']`, or an empty list for any other expression.
  private static List<String> path(ExprNode expr) {
    var path = new ArrayDeque<String>();
    ExprNode rest = expr;
    while (rest instanceof ExprNode.Member(ExprNode owner, ExprNode.Literal key, _)) {
      path.addFirst(key.value().display());
      rest = owner;
    }
    if (rest instanceof ExprNode.Name name) {
      path.addFirst(name.name());
      return List.copyOf(path);
    }
    return List.of();
  }
}
