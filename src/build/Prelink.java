import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/// Writes out pattern switches, and the `equals` and `hashCode` of records, as plain methods.
///
/// The JVM would generate a class for each at its first use, which its start-up cache does not
/// keep.
final class Prelink {
  private static final ClassDesc OBJECTS = ClassDesc.of("java.util.Objects");
  private static final MethodTypeDesc EQUALS = MethodTypeDesc.of(CD_boolean, CD_Object, CD_Object);
  private static final Map<String, ClassDesc> BOXES =
      Map.of("J", ClassDesc.of("java.lang.Long"), "Z", ClassDesc.of("java.lang.Boolean"));

  private record Helper(MethodTypeDesc type, Consumer<CodeBuilder> body) {}

  private final ClassDesc owner;
  private final boolean isInterface;
  private final List<Helper> helpers = new ArrayList<>();

  private Prelink(ClassModel model) {
    owner = model.thisClass().asSymbol();
    isInterface = model.flags().has(AccessFlag.INTERFACE);
  }

  static byte[] of(ClassModel model) {
    var prelink = new Prelink(model);
    return ClassFile.of()
        .transformClass(
            model,
            ClassTransform.transformingMethodBodies(prelink::replace)
                .andThen(ClassTransform.endHandler(prelink::addHelpers)));
  }

  private void addHelpers(ClassBuilder out) {
    int flags = ClassFile.ACC_PRIVATE | ClassFile.ACC_STATIC | ClassFile.ACC_SYNTHETIC;
    for (int i = 0; i < helpers.size(); i++) {
      out.withMethodBody("linked$" + i, helpers.get(i).type(), flags, helpers.get(i).body());
    }
  }

  private void replace(CodeBuilder code, CodeElement part) {
    if (part instanceof InvokeDynamicInstruction call) {
      Consumer<CodeBuilder> body = bodyOf(call);
      if (body != null) {
        code.invokestatic(owner, "linked$" + helpers.size(), call.typeSymbol(), isInterface);
        helpers.add(new Helper(call.typeSymbol(), body));
        return;
      }
    }
    code.with(part);
  }

  /// Null for a call that is left to the JVM.
  private Consumer<CodeBuilder> bodyOf(InvokeDynamicInstruction call) {
    List<ConstantDesc> arguments = call.bootstrapArgs();
    String bootstrap = call.bootstrapMethod().owner().displayName();
    if (bootstrap.equals("SwitchBootstraps")
        && call.name().equalsString("typeSwitch")
        && arguments.stream()
            .allMatch(label -> label instanceof ClassDesc || label instanceof String)) {
      return code -> typeSwitch(code, arguments);
    }
    if (!bootstrap.equals("ObjectMethods")) {
      return null;
    }
    List<DirectMethodHandleDesc> fields =
        arguments.stream().skip(2).map(DirectMethodHandleDesc.class::cast).toList();
    if (!fields.stream().allMatch(field -> field.lookupDescriptor().matches("[L\\[IJZ].*"))) {
      return null;
    }
    return switch (call.name().stringValue()) {
      case "equals" -> code -> equality(code, fields);
      case "hashCode" -> code -> hash(code, fields);
      default -> null;
    };
  }

  /// Takes a value and the case to start from, and gives the first case that fits, or -1 for null.
  private static void typeSwitch(CodeBuilder code, List<ConstantDesc> types) {
    Label present = code.newLabel();
    code.aload(0).ifnonnull(present).iconst_m1().ireturn().labelBinding(present);
    for (int i = 0; i < types.size(); i++) {
      Label next = code.newLabel();
      code.iload(1).loadConstant(i).if_icmpgt(next);
      if (types.get(i) instanceof ClassDesc type) {
        code.aload(0).instanceOf(type).ifeq(next);
      } else {
        code.aload(0).ldc(types.get(i)).invokestatic(OBJECTS, "equals", EQUALS).ifeq(next);
      }
      code.loadConstant(i).ireturn().labelBinding(next);
    }
    code.loadConstant(types.size()).ireturn();
  }

  private void equality(CodeBuilder code, List<DirectMethodHandleDesc> fields) {
    Label differs = code.newLabel();
    Label other = code.newLabel();
    code.aload(0).aload(1).if_acmpne(other).iconst_1().ireturn().labelBinding(other);
    code.aload(1).instanceOf(owner).ifeq(differs);
    for (DirectMethodHandleDesc field : fields) {
      read(code.aload(0), field);
      read(code.aload(1).checkcast(owner), field);
      switch (field.lookupDescriptor()) {
        case "I", "Z" -> code.if_icmpne(differs);
        case "J" -> code.lcmp().ifne(differs);
        default -> code.invokestatic(OBJECTS, "equals", EQUALS).ifeq(differs);
      }
    }
    code.iconst_1().ireturn().labelBinding(differs).iconst_0().ireturn();
  }

  private void hash(CodeBuilder code, List<DirectMethodHandleDesc> fields) {
    code.iconst_0();
    for (DirectMethodHandleDesc field : fields) {
      String type = field.lookupDescriptor();
      read(code.bipush(31).imul().aload(0), field);
      if (!type.equals("I")) {
        code.invokestatic(
            BOXES.getOrDefault(type, OBJECTS),
            "hashCode",
            MethodTypeDesc.of(
                CD_int, BOXES.containsKey(type) ? ClassDesc.ofDescriptor(type) : CD_Object));
      }
      code.iadd();
    }
    code.ireturn();
  }

  private void read(CodeBuilder code, DirectMethodHandleDesc field) {
    code.getfield(owner, field.methodName(), ClassDesc.ofDescriptor(field.lookupDescriptor()));
  }
}
