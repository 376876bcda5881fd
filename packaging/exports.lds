/* The C API, and the names directly in namespace trailbound. */
{
  global:
    tb_*;
    extern "C++" { trailbound::[A-Z]*; trailbound::operator*; };
  local:
    *;
};
