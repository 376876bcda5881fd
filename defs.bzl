"""What trailbound offers to the BUILD files of other workspaces."""

def _quoted(text):
    return "'%s'" % text.replace("'", "'\\''")

def _model_test(context):
    attr = context.attr
    script = context.actions.declare_file(context.label.name + ".sh")
    context.actions.expand_template(
        template = context.file._script,
        output = script,
        substitutions = {
            "@COST@": _quoted(attr.cost),
            "@MAX_WORK@": _quoted(attr.max_work),
            "@MODEL@": _quoted(context.file.model.short_path),
            "@SOLVER@": _quoted(context.executable._solver.short_path),
            "@STATUS@": _quoted(attr.status),
        },
        is_executable = True,
    )
    runfiles = context.runfiles([context.file.model] + context.files.data)
    solver = attr._solver[DefaultInfo].default_runfiles
    return [DefaultInfo(executable = script, runfiles = runfiles.merge(solver))]

_trailbound_test = rule(
    _model_test,
    attrs = {
        "cost": attr.string(),
        "data": attr.label_list(allow_files = True),
        "max_work": attr.string(),
        "model": attr.label(allow_single_file = True, mandatory = True),
        "status": attr.string(values = ["", "optimal", "feasible", "infeasible", "unknown"]),
        "_script": attr.label(default = "//packaging:model_test.sh", allow_single_file = True),
        "_solver": attr.label(default = "//cli:trailbound", executable = True, cfg = "target"),
    },
    test = True,
)

def trailbound_test(name, model, status = "", cost = "", max_work = "", **attrs):
    """A test that runs `trailbound solve` on a file, and checks the answer.

    Args:
      name: the test's name.
      model: a file in any format that the command reads.
      status: "optimal", "feasible", "infeasible" or "unknown".
      cost: the solution's cost: an integer, or a string such as "7.25".
      max_work: the most work that the solve may count. On one thread and with no time limit, the
        count does not depend on the machine's load.
      **attrs: `args`, which are flags of the command; `data`, for files that they name; and any
        other attribute of a test.
    """
    if (status, cost, max_work) == ("", "", ""):
        fail("trailbound_test %s checks nothing: give it a status, a cost or max_work" % name)
    if max_work != "" and (type(max_work) != "int" or max_work < 0):
        fail("trailbound_test %s: max_work is a whole number, not %r" % (name, max_work))
    _trailbound_test(
        name = name,
        model = model,
        status = status,
        cost = str(cost),
        max_work = str(max_work),
        **attrs
    )
