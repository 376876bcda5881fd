"""Lists C++ targets for the check of their includes."""

load("//third_party:registry.bzl", "REGISTRY")

_Targets = provider("The project's C++ targets, at and below one.", fields = ["targets", "files"])

def _files_of(rule, *names):
    return [f for name in names for f in getattr(rule.files, name, []) if f.is_source]

def _describe(target, context):
    if target.label.workspace_name:
        return []
    deps = getattr(context.rule.attr, "deps", [])
    below = [dep[_Targets] for dep in deps if _Targets in dep]
    files = _files_of(context.rule, "srcs", "hdrs", "textual_hdrs")
    description = struct(
        label = _name(target.label),
        files = tuple([file.short_path for file in files]),
        hdrs = tuple([file.short_path for file in _files_of(context.rule, "hdrs")]),
        deps = tuple([_name(dep.label) for dep in deps]),
    )
    return [_Targets(
        targets = depset([description], transitive = [each.targets for each in below]),
        files = depset(files, transitive = [each.files for each in below]),
    )]

def _name(label):
    """A label as BUILD files write it."""
    if label.workspace_name:
        return "//third_party:" + label.workspace_name.rpartition("trailbound_")[2]
    is_short = label.package.rpartition("/")[2] == label.name
    return "//" + label.package + ("" if is_short else ":" + label.name)

_describing = aspect(_describe, attr_aspects = ["deps"])

def _sources(context):
    described = [target[_Targets] for target in context.attr.targets]
    listing = context.actions.declare_file(context.label.name + ".json")
    targets = depset(transitive = [each.targets for each in described]).to_list()
    context.actions.write(listing, json.encode({"targets": targets, "registry": REGISTRY}))
    return [DefaultInfo(files = depset([listing], transitive = [each.files for each in described]))]

sources = rule(
    _sources,
    doc = "The sources of C++ targets and their deps, and NAME.json, which lists them. Compiles nothing.",
    attrs = {"targets": attr.label_list(aspects = [_describing])},
)
