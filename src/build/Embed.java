import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// Makes the class `Embedded` that `Resources` reads: one switch from each name to its text.
///
/// The empty name gives all names. A constant holds 64 KiB, so a longer text fails the build.
final class Embed {
  private Embed() {}

  static byte[] classOf(Map<String, String> files) {
    var texts = new TreeMap<>(files);
    texts.put("", String.join("\n", texts.keySet()));
    return ClassFile.of()
        .build(
            ClassDesc.of("dev.lok.files.Embedded"),
            type ->
                type.withFlags(ClassFile.ACC_FINAL | ClassFile.ACC_SYNTHETIC)
                    .withInterfaceSymbols(ClassDesc.of("java.util.function.Function"))
                    .withMethodBody(
                        INIT_NAME,
                        MTD_void,
                        0,
                        code ->
                            code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void).return_())
                    .withMethodBody(
                        "apply",
                        MethodTypeDesc.of(CD_Object, CD_Object),
                        ClassFile.ACC_PUBLIC,
                        code -> lookUp(code, texts)));
  }

  private static void lookUp(CodeBuilder code, Map<String, String> texts) {
    Map<Integer, List<String>> byHash =
        texts.keySet().stream().collect(groupingBy(String::hashCode, TreeMap::new, toList()));
    List<SwitchCase> cases =
        byHash.keySet().stream().map(hash -> SwitchCase.of(hash, code.newLabel())).toList();
    Label absent = code.newLabel();
    code.aload(1).invokevirtual(CD_Object, "hashCode", MethodTypeDesc.of(CD_int));
    code.lookupswitch(absent, cases);
    for (SwitchCase each : cases) {
      code.labelBinding(each.target());
      for (String name : byHash.get(each.caseValue())) {
        code.aload(1)
            .ldc(name)
            .invokevirtual(CD_Object, "equals", MethodTypeDesc.of(CD_boolean, CD_Object));
        code.ifThen(found -> found.ldc(texts.get(name)).areturn());
      }
      code.goto_(absent);
    }
    code.labelBinding(absent).aconst_null().areturn();
  }
}
