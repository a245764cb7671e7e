#include "station/ui/desk/desk.h"
void outbox_view_connect(void)
{
}
void outbox_view_shown(void)
{
}
void outbox_view_cancel(void)
{
}
