"""The repairs that a running line can raise, one module each.

Each module has a function `async_watch_...`, which `async_setup_entry` calls. Start
with `noisy_line`, the simplest. `model_mismatch` raises the repair for a wrong model,
`refuted_command` for an inferred command that does not work, `shared_adapter_name` for
two USB adapters of one name, and `telnet_mode` for a bridge in that mode. The repairs
about stored files are in `stores/store_repairs`.

`setup_lost` and `spare_found` ask the owner a question, through the platform
`repairs.py`.
"""
