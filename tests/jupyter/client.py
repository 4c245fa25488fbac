"""Interrupts and restarts the kernel through jupyter_client, and prints how each request ended."""
from jupyter_client.manager import start_new_kernel


def reply_to(request):
    """While the kernel starts, the client asks for its info each second, so other replies may be waiting."""
    while True:
        message = client.get_shell_msg(timeout=120)
        if message["parent_header"]["msg_id"] == request:
            return message["content"]


manager, client = start_new_kernel(kernel_name="sepl", startup_timeout=120)
try:
    endless = client.execute("formula kept = true\n:set timeout 600\nrun while true do i := i + 1 done on stack {i: 0}")
    while client.get_iopub_msg(timeout=120)["msg_type"] != "display_data":
        pass
    manager.interrupt_kernel()
    print(reply_to(endless)["ename"])
    print(client.execute("empty |= kept", reply=True, timeout=120)["content"]["status"])
    manager.restart_kernel()
    client.wait_for_ready(timeout=120)
    print(client.execute("empty |= kept", reply=True, timeout=120)["content"]["status"])
finally:
    client.stop_channels()
    manager.shutdown_kernel()
