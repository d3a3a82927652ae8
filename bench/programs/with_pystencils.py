"""pystencils' kernels, with fixed shapes, aligned rows and its own vectoriser."""

import equations
import pystencils
import sympy
from cases import Case
from pystencils.backends.cbackend import get_headers
from pystencils.backends.simd_instruction_sets import get_supported_instruction_sets
from pystencils.include import get_pystencils_include_path
from pystencils.simp import sympy_cse


def field(case: Case, name: str) -> object:
    """A taper along x repeats its row."""
    strides = [case.dtype.itemsize * stride for stride in case.strides(True)[: case.dim]]
    if name == "taper_x":
        strides[1] = 0
    return pystencils.Field.create_fixed_size(
        name, (case.n,) * case.dim, dtype=case.dtype.type, strides=tuple(strides[::-1])
    )


def config(case: Case, name: str, block_rows: int) -> object:
    supported = get_supported_instruction_sets()
    return pystencils.CreateKernelConfig(
        function_name=name,
        data_type=case.dtype.name,
        default_number_float=case.dtype.name,
        ghost_layers=0,
        cpu_openmp=True,
        cpu_blocking=(case.n // 2, block_rows, 0) if block_rows else None,
        skip_independence_check=True,
        allow_double_writes=True,
        cpu_vectorize_info={
            "instruction_set": next(
                (s for s in ("avx512", "avx") if s in supported), supported[-1]
            ),
            "assume_aligned": True,
            "assume_inner_stride_one": True,
            "assume_sufficient_line_padding": True,
        },
    )


def syntax_tree(case: Case, updates: equations.Pass, settings: object) -> equations.Expression:
    # SymPy would multiply a number into the sum after it, but leaves a named constant outside.
    numbers = sorted({n for _, value in updates for n in value.atoms(sympy.Float)})
    names = {number: sympy.Symbol(f"w{index}") for index, number in enumerate(numbers)}
    assignments = [
        pystencils.Assignment(access(case, name, (0,) * case.dim), value.xreplace(names))
        for name, value in updates
    ]
    constants = [pystencils.Assignment(name, number) for number, name in names.items()]
    collection = sympy_cse(pystencils.AssignmentCollection(assignments))
    return pystencils.create_kernel(constants + collection.all_assignments, config=settings)


def access(case: Case, name: str, offset: equations.Offset) -> equations.Expression:
    if name == "taper_y":
        return pystencils.TypedSymbol("TAPER_Y", case.dtype.type)
    whole: equations.Expression = field(case, name)
    return whole[offset[::-1]]


def generate(case: Case, block_rows: int) -> str:
    """It has no fields of fewer axes, so the taper along y is put into the source afterwards."""
    values = {f"_data_{name}": f"j->array[{i}]" for i, name in enumerate(case.program.arrays)}
    values["TAPER_Y"] = values.get("_data_taper_y", "")
    sources, calls, headers = [], [], {"<math.h>", "<stdint.h>"}
    for number, updates in enumerate(equations.passes(case, lambda *at: access(case, *at))):
        tree = syntax_tree(case, updates, config(case, f"pass{number}", block_rows))
        source = pystencils.get_code_str(tree).replace(
            f"{case.real} TAPER_Y", f"{case.real} *tapers"
        )
        sources.append(source.replace("TAPER_Y", "tapers[ctr_0]"))
        calls.append(
            f"pass{number}({', '.join(values[p.symbol.name] for p in tree.get_parameters())});"
        )
        headers |= get_headers(tree)
    folder = get_pystencils_include_path()
    includes = "".join(f"#include {h}\n".replace(' "', f' "{folder}/') for h in sorted(headers))
    preamble = f"{includes}#define FUNC_PREFIX static\n#define RESTRICT __restrict__\n"
    return preamble + "\n".join(sources) + equations.stepper(case, calls)
