// `console_event NUMBER` starts a long save, and gives ssq a console event the way Windows does: it calls CtrlRoutine
// on a new thread, and if the console is closing, ends the process once that returns. It prints ssq's exit status.

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static int fail(const char *why, HANDLE process) {
  fprintf(stderr, "%s\n", why);
  TerminateProcess(process, 1);
  return 1;
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  INT_PTR event = atoi(arguments[1]);
  char command[] = "ssq.exe -e \"save(enumerate(100, PP(3)), \\\"s.csv\\\")\"";
  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION ssq;
  if (!CreateProcessA(NULL, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &ssq)) return 2;

  WIN32_FIND_DATAA found;
  for (int tries = 0; FindFirstFileA(".ssq-*.tmp", &found) == INVALID_HANDLE_VALUE; tries++) {
    if (tries == 6000) return fail("no temporary file appeared", ssq.hProcess);
    Sleep(10);
  }

  LPTHREAD_START_ROUTINE routine = (void *)GetProcAddress(GetModuleHandleA("kernelbase"), "CtrlRoutine");
  HANDLE thread = routine ? CreateRemoteThread(ssq.hProcess, NULL, 0, routine, (void *)event, 0, NULL) : NULL;
  if (!thread) return fail("the event could not be sent", ssq.hProcess);
  WaitForSingleObject(thread, 60000);
  if (event == CTRL_CLOSE_EVENT) TerminateProcess(ssq.hProcess, 1);
  if (WaitForSingleObject(ssq.hProcess, 60000) != WAIT_OBJECT_0) return fail("ssq went on", ssq.hProcess);

  DWORD status;
  GetExitCodeProcess(ssq.hProcess, &status);
  printf("%lu", status);
  return 0;
}
