package io.unheap.explorer;

import static java.lang.constant.ConstantDescs.CD_String;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.ArrayStoreInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.lang.classfile.instruction.NewPrimitiveArrayInstruction;
import java.lang.classfile.instruction.NewReferenceArrayInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.regex.Pattern;

/**
 * Rewrites one method of the library so that it calls {@link Errors} wherever the stack or the heap could run out: before
 * every call, which includes every constructor, and before every new array.
 */
final class ErrorPoints implements CodeTransform {
    private static final ClassDesc ERRORS = ClassDesc.of("io.unheap.explorer.Errors");
    private static final MethodTypeDesc BEFORE = MethodTypeDesc.of(CD_void, CD_int, CD_int, CD_String);
    private static final Pattern ONLY_READS = Pattern.compile(
            "(Math|Long|Integer|Objects|Thread)\\..*" + "|(Words|VarHandle|Atomic\\w+)\\.(get(?!And).*|touch|.*Fence)");

    private final String type;
    private final String method;
    private final int flags;
    private int line;
    private int sites;

    ErrorPoints(String type, MethodModel method) {
        this.type = type;
        this.method = method.methodName().stringValue();
        this.sites = (type + this.method + method.methodType().stringValue()).hashCode() * 1_021;
        boolean handled = method.code().stream()
                .anyMatch(code -> !code.exceptionHandlers().isEmpty());
        boolean below = type.startsWith("io/unheap/reclaim/") || type.startsWith("io/unheap/memory/");
        this.flags = (handled ? Errors.HANDLED : 0) | (below ? 0 : Errors.IN_STRUCTURE);
    }

    @Override
    public void accept(CodeBuilder code, CodeElement element) {
        if (element instanceof LineNumber number) {
            line = number.line();
        } else if (element instanceof InvokeInstruction call) {
            beforeCall(code, call.owner().asInternalName(), call.name().stringValue());
        } else if (element instanceof InvokeDynamicInstruction) {
            before(code, 0, "a lambda or a concatenation");
        } else if (element instanceof NewPrimitiveArrayInstruction
                || element instanceof NewReferenceArrayInstruction
                || element instanceof NewMultiArrayInstruction) {
            before(code, Errors.ARRAY, "a new array");
        } else if (element instanceof ArrayStoreInstruction
                || (element instanceof FieldInstruction field && isWrite(field.opcode()))
                || (element instanceof ReturnInstruction && (flags & Errors.HANDLED) != 0)) {
            code.invokestatic(ERRORS, "change", MTD_void);
        }
        code.with(element);
    }

    private static boolean isWrite(Opcode opcode) {
        return opcode == Opcode.PUTFIELD || opcode == Opcode.PUTSTATIC;
    }

    private void beforeCall(CodeBuilder code, String owner, String name) {
        if (!owner.startsWith("io/unheap/memory/check/")) { // those calls are made in checked mode only
            String what = Rewriter.simple(owner) + "." + name;
            boolean hooked = Sandbox.isCopied(owner) && Sandbox.isRewritten(owner);
            before(code, hooked || ONLY_READS.matcher(what).matches() ? 0 : Errors.WRITES, what);
        }
    }

    private void before(CodeBuilder code, int more, String what) {
        code.loadConstant(++sites);
        code.loadConstant(flags | more);
        code.loadConstant(what + " in " + Rewriter.simple(type) + "." + method + ":" + line);
        code.invokestatic(ERRORS, "before", BEFORE);
    }
}
